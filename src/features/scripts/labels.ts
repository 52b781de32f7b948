import { misuse } from '../../core/base/errors.js';
import { getOrCreate } from '../../core/base/values.js';
import { Label } from './action.js';
import { cycleMessage, unknownLabelMessage } from './messages.js';

/** Depth first with a stack of its own, since a script can be longer than the call stack is deep. */
function findCycle(labels: Label[]): Label[] | undefined {
  const done = new Set<Label>();
  const path = new Set<Label>();
  const stack: { label: Label | undefined; pending: Label[] }[] = [
    { label: undefined, pending: labels.toReversed() },
  ];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const next = top.pending.pop();
    if (!next) {
      stack.pop();
      path.delete(top.label!);
      done.add(top.label!);
    } else if (path.has(next)) {
      const walked = [...path];
      return [...walked.slice(walked.indexOf(next)), next];
    } else if (!done.has(next)) {
      path.add(next);
      stack.push({ label: next, pending: next.prerequisites.flat() });
    }
  }
  return undefined;
}

/** The labels of one script. */
export class Labels {
  private readonly byName = new Map<string, Label>();

  named(name: string): Label {
    return getOrCreate(this.byName, name, () => new Label(name));
  }

  check(): void {
    const labels = [...this.byName.values()];
    const unknown = labels.find((label) => label.actions.length === 0);
    const known = labels.filter(({ actions }) => actions.length > 0).map(({ name }) => name);
    if (unknown) throw misuse(unknownLabelMessage(unknown.name, known));
    const cycle = findCycle(labels);
    if (cycle) throw misuse(cycleMessage(cycle.map(({ name }) => name)));
  }
}
