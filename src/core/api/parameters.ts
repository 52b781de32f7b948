import type { AnyFunction } from '../base/values.js';
import { sourceOf } from '../values/classes.js';

/** Comments, strings, templates without nesting, and regular expressions where one can start. */
const NOISE =
  /\/\/.*|\/\*[^]*?\*\/|(['"`])(?:\\[^]|(?!\1)[^\\])*\1|(?<=[=(,:!&|?]\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\//g;
const FORWARDS_ALL =
  /\bsuper\(\s*\.\.\.(?:arguments|args|_args)\s*\)|\.apply\(this,\s*arguments\)|_call_?[sS]uper\(this,\s*\w+,\s*arguments\)/;

/** The code with all that is nested deeper than `depth` blanked out. Offsets stay as they are. */
function flattened(code: string, depth: number): string {
  let level = 0;
  return code.replace(/[^]/g, (character) => {
    if (')]}'.includes(character)) level--;
    const isShown = level <= depth;
    if ('([{'.includes(character)) level++;
    return isShown ? character : ' ';
  });
}

/**
 * The parameters of the class's own constructor. Gives nothing if the class has none, or only passes its arguments
 * to `super`.
 */
function ownParameters(type: AnyFunction): string[] | undefined {
  const code = sourceOf(type).replace(NOISE, (noise) => ' '.repeat(noise.length));
  const head = code.startsWith('class')
    ? /(?<![\w$.#]|static\s+)constructor\s*\(/.exec(flattened(code, 1))
    : /\(/.exec(code);
  if (!head) return undefined;
  const rest = code.slice(head.index + head[0].length - 1);
  const list = flattened(rest.slice(1, flattened(rest, 0).indexOf(')')), 0);
  const parameters = list
    .split(',')
    .map((each) => each.trim())
    .filter((each) => each !== '' && !each.startsWith('...'));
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
