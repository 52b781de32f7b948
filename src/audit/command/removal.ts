// Decides which part of a dead stub's statement goes, and whether the rest of the file can do without it.

import type { Node } from '@babel/types';
import { callEdit, statementEdit } from '../../syntax/deletions.js';
import type { Edit } from '../../syntax/edits.js';
import { checkEditable } from '../../syntax/project-files.js';
import { descendantsOf, dottedName, Unsafe, whyUnsafe } from '../../syntax/syntax.js';
import type { Variable } from '../../syntax/variables.js';
import { type Call, chainOf, isCall, methodOf, nameNodeOf } from '../../syntax/calls.js';
import { answersOf, BEGINNING, isPlain } from './plain.js';
import { Source } from './sources.js';

/** `what` names the part that goes, and `node` is its code. */
interface Removal {
  what: string;
  node: Node;
  edit: Edit;
}

/** The dead stubs of one line. It gets either removals or an obstacle, which is why `--fix` leaves it. */
export interface Candidate {
  calls: Call[];
  obstacle: string | undefined;
  removals: Removal[];
}

/** Whether a comment lies in the code that goes, or speaks of one of its lines. */
function hasComment(source: Source, { node, edit }: Removal): boolean {
  const first = (isCall(node) ? nameNodeOf(node) : node).loc?.start.line ?? 1;
  const isLineGone = !isCall(node) || source.textOfLine(first).startsWith(`.${methodOf(node)}`);
  let above = first - 1;
  while (above > 1 && source.textOfLine(above) === '') above--;
  for (let line = above; line <= (node.loc?.end.line ?? 0); line++)
    for (const { start = 0, value, loc } of source.commentsByLine.get(line) ?? []) {
      const hasOwnLine = /^\/[/*]/.test(source.textOfLine(loc?.start.line ?? 0));
      const isInside = edit.start <= start && start < edit.end;
      if (isInside || /@ts-|-line\b/.test(value) || (isLineGone && (line > above || hasOwnLine))) return true;
    }
  return false;
}

function removalOf(source: Source, call: Call, dead: ReadonlySet<Node>): Removal | undefined {
  const statement = source.ancestorsOf(call).find((node) => node.type === 'ExpressionStatement');
  const chain = statement ? chainOf(statement.expression) : [];
  // With options, `vi.when` also says what becomes of other calls.
  const isViWhen = chain
    .slice(-1)
    .some((first) => dottedName(first.callee) === 'vi.when' && first.arguments.length === 1);
  const stubs = chain.flatMap((each) =>
    dead.has(each)
      ? [each, ...answersOf(source, each)]
      : isViWhen && BEGINNING.test(methodOf(each))
        ? each
        : [],
  );
  if (statement && chain.includes(call) && isPlain(source, statement.expression, stubs))
    return { what: 'the statement', node: statement, edit: statementEdit(source, statement) };
  // A setter gives the mock that it is called on, so a chain works without it.
  const edit = BEGINNING.test(methodOf(call)) ? undefined : callEdit(source, call);
  return edit && { what: `only .${methodOf(call)}(…)`, node: call, edit };
}

/** Gives each candidate its removals or an obstacle. Where a variable has to keep one use, the earlier ones come first. */
export function planRemovals(source: Source, candidates: Candidate[]): void {
  const dead = new Set(candidates.flatMap(({ calls, obstacle }) => (obstacle ? [] : calls)));
  const gone = new Set<Node>();
  const usesLeft = new Map<Variable, number>();
  function plan(calls: Call[]): Removal[] {
    checkEditable(process.cwd(), source.path);
    const removals = calls.flatMap((call) => removalOf(source, call, dead) ?? []);
    if (removals.length < calls.length) throw new Unsafe('other code depends on the expression');
    if (removals.some((removal) => hasComment(source, removal)))
      throw new Unsafe('a comment would lose its line');
    const code = removals.flatMap(({ node, edit }) =>
      descendantsOf(node).filter((each) => (each.start ?? 0) >= edit.start),
    );
    const names = new Set(code.filter((node) => !gone.has(node)));
    const left = new Map<Variable, number>();
    for (const name of names) {
      const variable = source.variables.get(name);
      if (!variable) continue;
      const count =
        (left.get(variable) ?? usesLeft.get(variable) ?? variable.uses.size) -
        Number(variable.uses.has(name));
      if (count === 0) throw new Unsafe(`${variable.name} would be left unused`);
      left.set(variable, count);
    }
    left.forEach((count, variable) => usesLeft.set(variable, count));
    names.forEach((name) => gone.add(name));
    return removals;
  }
  for (const candidate of candidates) {
    candidate.obstacle ??= whyUnsafe(() => (candidate.removals = plan(candidate.calls)));
    if (candidate.obstacle) for (const call of candidate.calls) dead.delete(call);
  }
}
