// Puts a value in the place of a real object's property, until a scope ends.

import { misuse } from '../../core/base/errors.js';
import type { Site } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { shared } from '../../core/base/shared.js';
import { findDescriptor, getOrCreate, isObject, type Key } from '../../core/base/values.js';
import { noteSetUp } from '../../core/engine/scope/ownership.js';
import { tryMatch } from '../../core/matching/captures.js';
import { Member } from '../../core/model/member.js';
import { memberOf, registry, valueOf } from '../../core/model/registry.js';
import { Scope } from '../../core/model/scope.js';
import { state } from '../../core/model/state.js';
import { syncNamedImports } from '../../node/named-imports.js';
import { endedMessage, irreplaceableMessage, OVERWRITTEN, replacedTwiceMessage } from './messages.js';
import { unbindStorages } from './other-names.js';
import { rememberProperty } from './patch.js';
import { isStorage, readSafely } from './properties.js';
import { undoWhenOurs } from './undo.js';

/** The mocks that `replace` has made. */
export const standIns = shared('mocks of replace', () => new WeakSet<object>());

/** One replacement of a member. */
interface Layer {
  readonly scope: Scope;
  /** What the member held before any replacement. */
  readonly real: unknown;
  readonly value: unknown;
  readonly putBack: () => boolean;
}

const layers = shared('replacements', () => new WeakMap<object, Map<Key, Layer[]>>());

function layersOf(target: object, key: Key): Layer[] {
  const byKey = getOrCreate(layers, target, () => new Map());
  return getOrCreate(byKey, key, () => []);
}

/** `process.env` and `import.meta.env` convert what they are given. */
function holds(target: object, key: Key, value: unknown): boolean {
  const now = readSafely(target, key);
  return Object.is(now, value) || (typeof value === 'number' && now === String(value));
}

/** Tries each way in turn until a read gives the value. */
function put(target: object, key: Key, value: unknown): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  const isConfigurable = own?.configurable ?? true;
  const enumerable = (own ?? findDescriptor(target, key))?.enumerable ?? true;
  const descriptor = isConfigurable ? { value, writable: true, enumerable, configurable: true } : { value };
  const ways = [
    () => Reflect.defineProperty(target, key, descriptor),
    // The setter of a member that holds an object may do anything, as that of `window.location` does.
    () => !isObject(value) && !isObject(readSafely(target, key)) && Reflect.set(target, key, value),
    () => value === undefined && Reflect.deleteProperty(target, key),
  ];
  return ways.some((way) => tryMatch(() => way() && holds(target, key, value)));
}

/** For each stand-in on a real object: why it is not in place for a test, if it is not. */
export const placements = shared(
  'placements',
  () => new WeakMap<Member, (scope: Scope) => string | undefined>(),
);

/** A hook that cleans up may overwrite the mock, and by then the code has run. So what counts is the end of the body. */
function watchPlacement(owner: Scope, root: Member, isInPlace: () => boolean): void {
  let hasEnded = false;
  const afterBody = new WeakMap<Scope, boolean>();
  function note(test?: Scope): void {
    if (test?.phase === 'afterEach' && !afterBody.has(test)) afterBody.set(test, quietly(isInPlace));
  }
  state.beforeEachStage.add(note);
  owner.atEnd(() => (hasEnded = state.beforeEachStage.delete(note)));
  placements.set(root, (scope) =>
    hasEnded ? endedMessage('replace') : (afterBody.get(scope) ?? isInPlace()) ? undefined : OVERWRITTEN,
  );
}

/** The same mock under another identity, which tells its second placement from its first when another patch lies between them. */
function anotherValueOf(root: Member): object {
  return registry.addMockValue(new Proxy(valueOf(root), {}), root);
}

export function swap(
  scope: Scope,
  site: Site,
  target: object,
  key: Key,
  makeValue: (real: unknown, earlier: unknown[]) => unknown,
): unknown {
  // An earlier replacement may have come back since the last hook.
  state.beforeEachStage.forEach((work) => work());
  const stack = layersOf(target, key);
  const real = stack[0] ? stack[0].real : readSafely(target, key);
  const rival = stack.find((layer) => layer.scope.kind === 'test' && layer.scope !== scope);
  if (rival) throw misuse(replacedTwiceMessage(key, rival.scope.name));
  const made = makeValue(
    real,
    stack.map((layer) => layer.value),
  );
  const standIn = standIns.has(made as object) ? memberOf(made) : undefined;
  const top = stack.at(-1)?.value;
  if (standIn && memberOf(top) === standIn && holds(target, key, top)) return top;
  const isRepeated = stack.some((each) => Object.is(each.value, made));
  const value = standIn && isRepeated ? anotherValueOf(standIn) : made;
  const layer = { scope, real, value, putBack: rememberProperty(target, key) };
  const bindStorages = unbindStorages(target);
  // A Storage would keep the value as an item, and go on giving its own member.
  const isHidden = isStorage(target) && key in Reflect.getPrototypeOf(target)!;
  if (isHidden || !put(target, key, value)) {
    tryMatch(layer.putBack);
    throw misuse(irreplaceableMessage(target, key));
  }
  syncNamedImports(target);
  const root = memberOf(value);
  if (root) noteSetUp(scope, root.mock, site);
  if (standIn && !isRepeated)
    watchPlacement(scope, standIn, () => memberOf(readSafely(target, key)) === standIn);
  stack.push(layer);
  scope.atEnd(() => {
    stack.splice(stack.indexOf(layer), 1);
    // Nothing tells which of two layers has put one value there, so the lower one undoes both.
    if (stack.some((each) => each.scope === scope && Object.is(each.value, value))) return bindStorages();
    const [left, below] = [quietly(readSafely, target, key), [...stack]];
    undoWhenOurs(scope, target, {
      // A later test may have put the same value there with a replacement of its own.
      isOurs: () =>
        holds(target, key, value) &&
        !stack.some((each) => !below.includes(each) && Object.is(each.value, value)),
      undo: layer.putBack,
      // A primitive is ours only if it comes straight back. Later, another test may have set the same value.
      isPast: () => !isObject(value) && !Object.is(quietly(readSafely, target, key), left),
    });
    bindStorages();
  });
  return value;
}
