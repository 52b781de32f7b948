import { misuse } from '../../core/base/errors.js';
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
    if (!this.byName.has(name)) this.byName.set(name, new Label(name));
    return this.byName.get(name)!;
  }

  check(): void {
    const labels = [...this.byName.values()];
    const unknown = labels.find((label) => label.actions.length === 0);
    if (unknown)
      throw misuse(
        unknownLabelMessage(
          unknown.name,
          labels.filter(({ actions }) => actions.length > 0).map(({ name }) => name),
        ),
      );
    const cycle = findCycle(labels);
    if (cycle) throw misuse(cycleMessage(cycle.map(({ name }) => name)));
  }
}
