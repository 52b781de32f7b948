import { isObject, type Key, tagOf } from '../../core/base/values.js';
import { childOf, type Member } from '../../core/model/member.js';
import { valueOf } from '../../core/model/registry.js';
import { scopesAround } from '../../core/model/scope.js';
import { currentScope } from '../../core/model/state.js';
import { nameOf } from '../../core/report/names.js';
import { lines } from '../../core/report/phrases.js';
import { cut } from '../../core/report/print.js';
import { patches } from './patch.js';

const LOCKED = 'the object has made it non-configurable and read-only';

const UNLOCK =
  'Spy on the prototype before the object is made, or use a mock.\nFor MobX, set configure({ safeDescriptors: false }).';

export function lockedMessage(member: Member): string {
  return `The spy cannot watch ${nameOf(member)}: ${LOCKED}.\n${UNLOCK}`;
}

export function unpatchableMessage(target: object, locked: Key[] = []): string {
  const isOrdinary = tagOf(target) === 'Object' && !('__esModule' in target) && Object.isExtensible(target);
  if (locked.length > 0 && isOrdinary)
    return `spy() cannot watch ${cut(locked.map(String).join(', '), 200)}: ${LOCKED.replace(' it ', ' each ')}.\n${UNLOCK}`;
  if (tagOf(target) === 'Storage') return 'spy() cannot patch a Storage. Spy on Storage.prototype.';
  const what = tagOf(target) === 'Module' ? 'an ES module namespace' : 'a frozen, sealed or built-in object';
  return lines(
    `spy() cannot patch ${what}. Spy on a copy. For a module, write:`,
    "  jest.mock('./mail', () => mockModule({ original: jest.requireActual('./mail') }));",
    "  vi.mock('./mail', (original) => mockModule({ original }));",
  );
}

export const UNSPYABLE_MISUSE =
  'spy() cannot watch this part of the language, because mockwright runs on it.\nSpy on one instance, or on a function of yours that uses it.';

/** The name that an error of the language, or else the end of a callback's first path, says is missing. */
function missingName(source: string, error: unknown): string | undefined {
  const message = isObject(error) ? String((error as Error).message) : '';
  const read = /\(reading '([\w$]+)'\)/.exec(message)?.[1];
  if (read)
    return [...source.matchAll(/([\w$]+)\)?\??\.(?=([\w$]+))/g)].find((match) => match[2] === read)?.[1];
  if (error) return /([\w$]+)\)? is not (?:a function|a constructor|defined)/.exec(message)?.[1];
  return /\.([\w$]+)[\s;})]*$/.exec(source)?.[1];
}

export function replaceAdvice({ parent, key }: Member): string {
  return `To put a mock there, write replace(${parent && nameOf(parent)}, '${String(key)}').`;
}

/** Names the member that a callback wanted from a spied object, and that is absent or holds an object. It is a guess from source text. */
export function whyUnreached(source: string, error?: unknown): string | undefined {
  const spied = scopesAround(currentScope()).flatMap(({ values }) =>
    [...(values.options?.keys() ?? [])].reverse(),
  );
  const roots = spied.flatMap((mock) => patches.get(mock)?.root ?? []);
  const words = source.split(/[^\w$]+/);
  const isNamed = (root: Member): boolean => words.includes(nameOf(root).replace(/\..*/, ''));
  const missing = missingName(source, error);
  const lacking = roots.filter((root) => missing !== undefined && !(missing in valueOf(root)));
  const holder = lacking.find(isNamed) ?? lacking[0];
  function isHeldObject(root: Member, word: string): boolean {
    const target = valueOf(root);
    const isUnwatched =
      word !== 'prototype' && !root.children?.get(word)?.original && Object.hasOwn(target, word);
    return isUnwatched && Reflect.get(target, word) !== target && isObject(Reflect.get(target, word));
  }
  const [held] = roots.flatMap((root) =>
    words.filter((word) => isHeldObject(root, word)).map((word) => childOf(root, word)),
  );
  if (held && (!error || !holder))
    return `The spy does not watch ${nameOf(held)}, which holds an object.\n${replaceAdvice(held)}`;
  const advice = `To put a mock there, write replace(${String(held?.key ?? 'object')}, '${missing}').`;
  return holder && `A spy cannot stub ${missing}, since the object has no such member.\n${advice}`;
}

export function replacedTwiceMessage(key: Key, otherTest: string): string {
  return lines(
    `replace() cannot change ${String(key)} while another test that has replaced it is running: "${cut(otherTest, 200)}".`,
    'Replace it once, outside the concurrent tests, and stub that mock in each.',
  );
}

export function irreplaceableMessage(target: object, key: Key): string {
  const name = String(key);
  if (tagOf(target) === 'Module' || Object.hasOwn(target, '__esModule'))
    return `replace() cannot change the export ${name}, which this module has locked.\nMock the module: mockModule({ original, only: ['${name}'] }).`;
  if (tagOf(target) === 'Storage')
    return `replace() cannot change ${name} on a Storage. Write replace(Storage.prototype, '${name}').`;
  return lines(
    `replace() cannot change ${name}: the object is frozen, has made it non-configurable, or does not keep such a value.`,
    'Replace the object as a whole, where it is held, or have the code take it as an argument.',
  );
}

export function stubbedMessage(member: Member): string {
  return `replace() cannot change ${nameOf(member)}, which has stubs that would no longer hold.\nStub it again, or call replace() first and stub its mock.`;
}

export function hiddenMessage(key: Key): string {
  return `Each instance has a field ${String(key)} of its own, which hides the prototype's.\nWrite replace(instance, '${String(key)}').`;
}

export function endedMessage(maker: 'spy' | 'replace'): string {
  return `Its ${maker}() has ended with an earlier test or block.\nCall ${maker}() in this test, or in beforeEach.`;
}

export const OVERWRITTEN =
  'Something has overwritten it, such as fake timers or an assignment.\nCall replace() after that.';
