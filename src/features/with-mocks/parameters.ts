import jsTokens from 'js-tokens';
import type { AnyFunction } from '../../core/base/values.js';
import { sourceOf } from '../../core/values/classes.js';

const FORWARDS_ALL =
  /\bsuper\(\s*\.\.\.(?:arguments|args|_args)\s*\)|\.apply\(this,\s*arguments\)|_call_?[sS]uper\(this,\s*\w+,\s*arguments\)/;

/** Each token that has a meaning, with the number of brackets around it. */
function tokensOf(code: string): { text: string; depth: number }[] {
  let depth = 0;
  return [...jsTokens(code)].flatMap(({ type, value }) => {
    if (/WhiteSpace|LineTerminator|Comment/.test(type)) return [];
    if (type === 'TemplateTail' || (type === 'Punctuator' && ')]}'.includes(value))) depth--;
    const token = { text: value, depth };
    if (type === 'TemplateHead' || (type === 'Punctuator' && '([{'.includes(value))) depth++;
    return token;
  });
}

/**
 * The first token of each parameter of the class's own constructor. Gives nothing if the class has none, or only passes
 * its arguments to `super`. Passing tests come here, also in a browser, so this takes a lexer and not the parser.
 */
function ownParameters(type: AnyFunction): string[] | undefined {
  const tokens = tokensOf(sourceOf(type));
  const isClass = tokens[0]?.text === 'class';
  const opens = (index: number): boolean =>
    tokens[index]!.depth === 1 &&
    /^['"]?constructor['"]?$/.test(tokens[index - 1]!.text) &&
    !/^(?:static|\.|=)$/.test(tokens[index - 2]!.text);
  const start = tokens.findIndex(({ text }, index) => text === '(' && (!isClass || opens(index)));
  if (start < 0) return undefined;
  const { depth } = tokens[start]!;
  const end = tokens.findIndex((token, index) => index > start && token.depth === depth);
  const parameters = tokens
    .slice(start + 1, end)
    .filter(
      (token, index) =>
        token.text !== '...' &&
        (index === 0 || (tokens[start + index]!.text === ',' && tokens[start + index]!.depth === depth + 1)),
    )
    .map(({ text }) => text);
  const rest = tokens
    .slice(start)
    .map(({ text }) => text)
    .join('');
  return parameters.length === 0 && FORWARDS_ALL.test(rest) ? undefined : parameters;
}

/** The names of a constructor's parameters, as its source has them. One that is destructured has none. */
export function parameterNamesOf(type: AnyFunction): (string | undefined)[] {
  const own = ownParameters(type);
  const base: unknown = Object.getPrototypeOf(type);
  if (!own && typeof base === 'function' && base.prototype) return parameterNamesOf(base as AnyFunction);
  const names = (own ?? []).map((parameter) => /^[\p{ID_Continue}$]+/u.exec(parameter)?.[0]);
  // A native or wrapped class shows no source.
  return Array.from({ length: Math.max(names.length, type.length) }, (_, index) => names[index]);
}
