import { realJson } from '../base/unspied.js';
import type { Key } from '../base/values.js';
import { backingOf } from '../model/backing.js';
import { AWAITED, isPrototype, type Member, RESULT } from '../model/member.js';
import { reportNameOf, shownNameOf } from './mock-names.js';

const DEPTH_SHOWN = 8;

export function isIdentifier(name: string): boolean {
  // A pattern with `\p` takes long to build, so none stands at a module's top level.
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

export function accessor(key: Key): string {
  if (typeof key === 'symbol') return `[${key.description ?? 'symbol'}]`;
  if (isIdentifier(key)) return `.${key}`;
  return /^\d+$/.test(key) ? `[${key}]` : `[${realJson.stringify(key.slice(0, 60))}]`;
}

/** The member as code would reach it. `printCall` fills the parentheses of the calls on the way. */
export function nameOf(
  member: Member,
  printCall: (result: Member) => string = () => '',
  nameOfMock = reportNameOf,
): string {
  function pathTo(step: Member, depth: number): string {
    const { mock, parent, key, origin } = step;
    if (!parent) return nameOfMock(mock);
    if (backingOf(step).isImported?.(step) && !mock.options?.name) return accessor(key).replace(/^\./, '');
    const above = depth < DEPTH_SHOWN ? pathTo(parent, depth + 1) : `${nameOfMock(mock)}…`;
    if (key === AWAITED) return `(await ${above})`;
    if (key !== RESULT) return above + accessor(key);
    if (isPrototype(step)) return `${above}.prototype`;
    return `${origin?.kind === 'construction' ? 'new ' : ''}${above}(${printCall(step)})`;
  }
  return pathTo(member, 0);
}

/** The name that the member tells to the test's own code and to the runner. */
export function shownName(member: Member): string {
  return nameOf(member, undefined, shownNameOf);
}

/** Whether the test gave an option of the member's name, and may have meant the member. */
export function isNamedLikeOption({ mock, depth, key }: Member): boolean {
  return depth === 1 && key !== 'values' && Object.hasOwn(mock.options?.given ?? {}, key);
}

export function optionHint(member: Member): string | false {
  const key = String(member.key);
  return (
    isNamedLikeOption(member) &&
    `The option "${key}" does not set ${nameOf(member)}.\nFor that, write { values: { ${key}: … } }.`
  );
}

/** How a mock shows among other values. A report passes `nameOf`. */
export function shortName(member: Member, naming = shownName): string {
  const name = naming(member);
  if (isNamedLikeOption(member)) return `[mock ${name}, to be set with values and not by the option]`;
  return name === 'mock' ? '[mock]' : `[${member.mock.noun} ${name}]`;
}

/** For any report on a mock that is a plain one although `configure` has set `defaults`. */
export function untypedHint({ mock }: Member): string | false {
  const { whyUnknown } = mock.typing;
  return whyUnknown !== undefined && `${reportNameOf(mock)} ${whyUnknown}`;
}
