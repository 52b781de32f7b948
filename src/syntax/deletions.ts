// Which characters to take out of a file so that a statement or a call is gone, and all else means what it did.

import type { ExpressionStatement, Node } from '@babel/types';
import { type Call, isCall } from './calls.js';
import type { Edit } from './edits.js';

interface ParsedText {
  text: string;
  parents: ReadonlyMap<Node, Node | undefined>;
  omitsSemicolons: boolean;
}

const rangeOf = ({ start, end }: Node): [number, number] => [start ?? 0, end ?? 0];

/** Takes a line's indentation and its break along, if nothing else is on it. */
function deletion(text: string, start: number, end: number): Edit {
  const indentation = /(?<=[\r\n])[ \t]*$/.exec(text.slice(Math.max(0, start - 200), start))?.[0];
  const [rest = '', space = ''] = /^([ \t]*)(?:\r\n|\n|\r)?/.exec(text.slice(end, end + 200)) ?? [];
  const isAlone = (indentation !== undefined || start === 0) && rest !== space;
  if (isAlone) return { start: start - (indentation?.length ?? 0), end: end + rest.length, text: '' };
  return { start, end: end + space.length, text: '' };
}

/** After any comments, a start of a statement that would continue an earlier one with no semicolon. */
const CONTINUATION = /(?:\s|\/\/.*(?!.)|\/\*(?:(?!\*\/)[^])*\*\/)*(?:[([`+\-<]|\/(?![/*]))/y;

export function statementEdit(source: ParsedText, statement: ExpressionStatement): Edit {
  const { text } = source;
  const [start, fullEnd] = rangeOf(statement);
  // In code without semicolons, one that begins the next line counts as the end of this statement.
  const isGuard =
    statement.loc?.end.line !== statement.expression.loc?.end.line &&
    !statement.expression.extra?.parenthesized;
  const end = isGuard ? rangeOf(statement.expression)[1] : fullEnd;
  if (
    !/^(?:Program|BlockStatement|StaticBlock|SwitchCase|TSModuleBlock)$/.test(
      source.parents.get(statement)?.type ?? '',
    )
  )
    return { start, end, text: '{}' };
  CONTINUATION.lastIndex = end;
  if (source.omitsSemicolons && CONTINUATION.test(text)) return { start, end, text: ';' };
  const hasOwnGuard = /[\r\n][ \t]*;$/.test(text.slice(Math.max(0, start - 200), start));
  return deletion(text, hasOwnGuard && text[end - 1] !== ';' ? start - 1 : start, end);
}

/** Takes one `.method(…)` out of a chain. */
export function callEdit({ text, parents }: ParsedText, call: Call): Edit | undefined {
  const { callee } = call;
  // Without its `?.`, the rest of a chain would no longer be skipped.
  if (callee.type !== 'MemberExpression' || callee.computed) return undefined;
  // A bare name would be left as a statement that does nothing.
  if (!isCall(callee.object) && parents.get(call)?.type !== 'MemberExpression') return undefined;
  const [[, from], [to], [, end]] = [rangeOf(callee.object), rangeOf(callee.property), rangeOf(call)];
  const gap = text.slice(from, to);
  const dot = gap.search(/\.\s*$/);
  if (dot < 0) return undefined;
  // The line break before the dot goes too, unless it ends a comment.
  const before = gap.slice(0, dot);
  return before.includes('//')
    ? deletion(text, from + dot, end)
    : { start: from + before.trimEnd().length, end, text: '' };
}
