import { shared } from '../base/shared.js';
import { type AnyFunction, ownNameOf } from '../base/values.js';

/** What an object's prototypes tell of its class. No getter runs to find it out. */
export interface ClassInfo {
  /** The name of the class, then those of its base classes. `Object` is left out. */
  readonly names: readonly string[];
  /** The nearest of those classes that belongs to the language or the platform, such as `Map` or `URL`. */
  readonly builtIn: string | undefined;
  /** False only where the language rules them out: a private name can be declared nowhere but in the text of a class, or be put into a WeakMap by its constructor. */
  readonly mayHavePrivateFields: boolean;
}

const PRIVATE_NAME = /#[A-Za-z$_\\\x80-\uffff]/;
/** Below ES2022 a private field is a WeakMap, which the constructor fills: `_amount.set(this, 0)` or `add(this, _amount, 0)`. */
export const FILLS_WEAK_MAP = /([\w$]+)\.set\(this\b|[pP]rivate\w*(?:\._|\))*\(this, *([\w$]+)/g;

const classInfos = new WeakMap<object, ClassInfo>();
const OF_PLAIN: ClassInfo = { names: [], builtIn: undefined, mayHavePrivateFields: false };

/** The real function behind each wrapper that a spy has made. A wrapper shows no source, and has no private statics. */
export const wrappedFunctions = shared('wrapped functions', () => new WeakMap<object, AnyFunction>());

export function ownClassOf(prototype: object): AnyFunction | undefined {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof type === 'function' ? (wrappedFunctions.get(type) ?? (type as AnyFunction)) : undefined;
}

export function sourceOf(value: unknown): string {
  return typeof value === 'function' ? Function.prototype.toString.call(value) : '';
}

/** Whether the function shows no source: it belongs to the engine, or is bound, or is a proxy. */
export function isNativeCode(value: unknown): boolean {
  return /\{\s*\[native code\]\s*\}$/.test(sourceOf(value));
}

/** Node's `KeyObject` is not a global, and a polyfill of `Temporal` or `Intl` need not install one. */
const STANDARD_TAG = /^(?:KeyObject$|Temporal\.|Intl\.)/;

/**
 * Most built-in classes are native code. Node writes some, such as `URL`, in JavaScript; we know those by a
 * `Symbol.toStringTag` that is also the name of a global.
 */
function builtInNameOf(prototype: object, type: AnyFunction | undefined): string | undefined {
  const tag: unknown = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  if (typeof tag === 'string' && (!type || tag in globalThis || STANDARD_TAG.test(tag))) return tag;
  if (!isNativeCode(type)) return undefined;
  return typeof tag === 'string' ? tag : ownNameOf(type);
}

export function isBuiltInPrototype(prototype: object): boolean {
  return builtInNameOf(prototype, ownClassOf(prototype)) !== undefined;
}

function classInfoOfPrototype(prototype: object | null): ClassInfo {
  const above = prototype && Reflect.getPrototypeOf(prototype);
  if (!above) return OF_PLAIN;
  let classInfo = classInfos.get(prototype);
  if (!classInfo) {
    const outer = classInfoOfPrototype(above);
    const type = ownClassOf(prototype);
    const builtIn = builtInNameOf(prototype, type);

    classInfo = {
      names: type ? [ownNameOf(type) ?? '', ...outer.names] : outer.names,
      builtIn: builtIn ?? outer.builtIn,
      mayHavePrivateFields:
        outer.mayHavePrivateFields ||
        (!builtIn && (PRIVATE_NAME.test(sourceOf(type)) || sourceOf(type).search(FILLS_WEAK_MAP) >= 0)),
    };
    classInfos.set(prototype, classInfo);
  }
  return classInfo;
}

export function classInfoOf(value: object): ClassInfo {
  return classInfoOfPrototype(Reflect.getPrototypeOf(value));
}

export function prototypesOf(value: object): object[] {
  const prototype = Reflect.getPrototypeOf(value);
  return prototype && Reflect.getPrototypeOf(prototype) ? [prototype, ...prototypesOf(prototype)] : [];
}

/**
 * Jest's sandbox, or `resetModules`, gives a second copy of a class. Two copies have the same name and the same
 * source.
 */
function isSameClass(a: object, b: object): boolean {
  if (a === b) return true;
  const [typeOfA, typeOfB] = [ownClassOf(a), ownClassOf(b)];
  const name = ownNameOf(typeOfA);
  if (!name || name !== ownNameOf(typeOfB)) return false;
  return builtInNameOf(a, typeOfA) !== undefined || sourceOf(typeOfA) === sourceOf(typeOfB);
}

/**
 * Whether `value` is an instance of the class of `model`, or of a subclass. If `model` is a plain object, any
 * value is.
 */
export function isOfClassOf(model: object, value: object): boolean {
  if (Reflect.getPrototypeOf(model) === Reflect.getPrototypeOf(value)) return true;
  const wanted = prototypesOf(model).find(ownClassOf);
  return !wanted || prototypesOf(value).some((prototype) => isSameClass(prototype, wanted));
}

export function areRelated(a: object, b: object): boolean {
  return isOfClassOf(a, b) || isOfClassOf(b, a);
}
