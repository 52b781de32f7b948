// Works out which characters to take out of a file, so that its dead stubs are gone and all else runs as before.

import type { ExpressionStatement, Node } from '@babel/types';
import type { Edit } from '../../source/edits.js';
import { childrenOf, descendantsOf, dottedName } from '../../source/syntax.js';
import { SETTERS, WHEN_SETTERS } from '../events.js';
import { accessIn, type Call, chainOf, isCall, methodOf } from './calls.js';
import { mayHaveSideEffect } from './side-effects.js';
import type { Source } from './sources.js';

/** These begin a stub of ours, and the rest of the statement completes it. */
const BEGINNING = ['when', 'calledWith'];

/** A setter gives the object that it is called on, so a chain works without it. Our own `thenReturn` is none. */
export function isStubCall(call: Call): boolean {
  const isOfViWhen =
    WHEN_SETTERS.includes(methodOf(call)) && chainOf(call).some((each) => methodOf(each) === 'calledWith');
  return isOfViWhen || [...SETTERS, ...BEGINNING].includes(methodOf(call));
}

/** `what` names the part to remove. With `obstacle` instead of `edit`, a person has to do it. */
export type Removal = { what: string } & ({ edit: Edit } | { obstacle: string });

const rangeOf = ({ start, end }: Node): [number, number] => [start ?? 0, end ?? 0];

/** Takes a line's indentation and its break along, if nothing else is on it. */
function deletion(text: string, start: number, end: number): Edit {
  const indentation = /(?<=[\r\n])[ \t]*$/.exec(text.slice(Math.max(0, start - 200), start))?.[0];
  const [rest = '', space = ''] = /^([ \t]*)(?:\r\n|\n|\r)?/.exec(text.slice(end, end + 200)) ?? [];
  const isAlone = (indentation !== undefined || start === 0) && rest !== space;
  if (isAlone) return { start: start - (indentation?.length ?? 0), end: end + rest.length, text: '' };
  return { start, end: end + space.length, text: '' };
}

function statementEdit(source: Source, statement: ExpressionStatement, parent: Node): Edit {
  const { text } = source.decoded;
  const [start, fullEnd] = rangeOf(statement);
  // In code without semicolons, one that begins the next line counts as the end of this statement.
  const isGuard =
    statement.loc?.end.line !== statement.expression.loc?.end.line &&
    !statement.expression.extra?.parenthesized;
  const end = isGuard ? rangeOf(statement.expression)[1] : fullEnd;
  if (!/^(?:Program|BlockStatement|StaticBlock|SwitchCase|TSModuleBlock)$/.test(parent.type))
    return { start, end, text: '{}' };
  const siblings = childrenOf(parent);
  const index = siblings.indexOf(statement);
  const next = siblings[index + 1];
  const isOpen = (node: Node): boolean =>
    /^(?:Expression|Variable|Import|Export)/.test(node.type) && !source.textOf(node).endsWith(';');
  // The next statement would continue an earlier one that has no semicolon.
  const wouldJoin =
    !isGuard && next && /^[([`+\-/<]/.test(source.textOf(next)) && siblings.slice(0, index).some(isOpen);
  if (wouldJoin) return { start, end, text: ';' };
  const hasOwnGuard = /[\r\n][ \t]*;$/.test(text.slice(Math.max(0, start - 200), start));
  return deletion(text, hasOwnGuard && !text.slice(0, end).endsWith(';') ? start - 1 : start, end);
}

function callEdit(source: Source, call: Call): Edit | undefined {
  const access = accessIn(call.callee);
  // Without its `?.`, the rest of a chain would no longer be skipped.
  if (!access || access.computed || call.type === 'OptionalCallExpression' || access !== call.callee)
    return undefined;
  const { text } = source.decoded;
  const [[, from], [to], [, end]] = [rangeOf(access.object), rangeOf(access.property), rangeOf(call)];
  const gap = text.slice(from, to);
  const dot = gap.search(/\.\s*$/);
  if (dot < 0) return undefined;
  // The line break before the dot goes too, unless it ends a comment.
  const before = gap.slice(0, dot);
  return before.includes('//')
    ? deletion(text, from + dot, end)
    : { start: from + before.trimEnd().length, end, text: '' };
}

/** The calls in a statement's chain that are there only for the dead stubs. */
function servingOnly(dead: ReadonlySet<Node>, chain: Call[]): Set<Node> {
  const beginning = chain.findLastIndex((call) => dead.has(call) && BEGINNING.includes(methodOf(call)));
  const first = chain.at(-1);
  // With options, `vi.when` also says what becomes of other calls.
  const isWhen = first && dottedName(first.callee) === 'vi.when' && first.arguments.length === 1;
  return new Set(
    chain.filter(
      (call, index) => dead.has(call) || index < beginning || (isWhen && BEGINNING.includes(methodOf(call))),
    ),
  );
}

/** The argument of our `when` runs at once, to describe a call. Only what that call is given can have an effect. */
function describedBy(call: Call): Node[] {
  const [first] = call.arguments;
  if (dottedName(call.callee) === 'vi.when' || methodOf(call) !== 'when' || !first) return [];
  return ['body' in first ? first.body : first];
}

/** How to remove one of the `dead` calls of a file. */
export function removalOf(source: Source, call: Call, dead: ReadonlySet<Node>): Removal {
  const statement = source.ancestorsOf(call).find((node) => node.type === 'ExpressionStatement');
  const chain = statement ? chainOf(statement.expression) : [];
  const described = chain.flatMap(describedBy);
  const harmless = new Set([...servingOnly(dead, chain), ...described.flatMap(chainOf)]);
  const parent = statement && source.parents.get(statement);
  const isWhole =
    parent &&
    chain.includes(call) &&
    ![statement, ...described].some((node) => mayHaveSideEffect(node, harmless));

  const isBeginning = BEGINNING.includes(methodOf(call));
  const what = isWhole ? 'the statement' : isBeginning ? 'the stub' : `only .${methodOf(call)}(…)`;
  if (
    !isWhole &&
    [...call.arguments, ...(isBeginning ? described : [])].some((node) => mayHaveSideEffect(node, harmless))
  )
    return { what, obstacle: 'an argument may have a side effect' };
  const edit = isWhole
    ? statementEdit(source, statement, parent)
    : isBeginning
      ? undefined
      : callEdit(source, call);
  if (!edit) return { what, obstacle: 'other code depends on the expression' };
  const { text } = source.decoded;
  const firstLine = text.slice(0, edit.start + 1).split(/\r\n|\n|\r/).length;
  const around =
    source.textOfLine(firstLine - 1) + source.textOfLine(firstLine) + text.slice(edit.start, edit.end);
  if (around.includes('@ts-expect-error')) return { what, obstacle: 'a @ts-expect-error may depend on it' };
  if (isWhole && source.isKept(...chain.map(({ loc }) => loc?.end.line)))
    return { what, obstacle: 'a part of it is marked to be kept' };
  return descendantsOf(call).some(isModuleMock)
    ? { what, obstacle: 'it holds a module mock' }
    : { what, edit };
}

function isModuleMock(node: Node): boolean {
  return isCall(node) && /^(?:jest|vi)\.(?:mock|doMock)$/.test(dottedName(node.callee));
}
