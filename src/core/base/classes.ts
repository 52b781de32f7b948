import type { AnyFunction } from './values.js';

/** A class, as far as it can be told from a prototype without running a getter. */
export interface Lineage {
  /** The names of its classes, from its own outwards. `Object` is left out. */
  readonly names: readonly string[];
  /** The nearest of them that belongs to the language or the platform. */
  readonly builtIn: string | undefined;
  /** False only where the language rules them out: a private name can be declared nowhere but in the text of a class. */
  readonly mayHavePrivateFields: boolean;
}

const PRIVATE_NAME = /#[\p{ID_Start}$_\\]/u;

const lineages = new WeakMap<object, Lineage>();
const OF_PLAIN: Lineage = { names: [], builtIn: undefined, mayHavePrivateFields: false };

export function ownClassOf(prototype: object): AnyFunction | undefined {
  const type: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof type === 'function' ? (type as AnyFunction) : undefined;
}

function nameOfClass(type: AnyFunction | undefined): string {
  const name: unknown = type && Object.getOwnPropertyDescriptor(type, 'name')?.value;
  return typeof name === 'string' ? name : '';
}

export function sourceOf(value: unknown): string {
  return typeof value === 'function' ? Function.prototype.toString.call(value) : '';
}

/** The platform writes some of its classes in JavaScript. Those have a tag, under which they are globals. */
function builtInNameOf(prototype: object, type: AnyFunction | undefined): string | undefined {
  const tag: unknown = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  if (typeof tag === 'string' && (!type || tag in globalThis || tag === 'KeyObject')) return tag;
  if (!/\{\s*\[native code\]\s*\}$/.test(sourceOf(type))) return undefined;
  return typeof tag === 'string' ? tag : nameOfClass(type) || undefined;
}

function lineageOfPrototype(prototype: object | null): Lineage {
  const above = prototype && Reflect.getPrototypeOf(prototype);
  if (!above) return OF_PLAIN;
  let lineage = lineages.get(prototype);
  if (!lineage) {
    const outer = lineageOfPrototype(above);
    const type = ownClassOf(prototype);
    const builtIn = builtInNameOf(prototype, type);

    lineage = {
      names: type ? [nameOfClass(type), ...outer.names] : outer.names,
      builtIn: builtIn ?? outer.builtIn,
      mayHavePrivateFields: outer.mayHavePrivateFields || (!builtIn && PRIVATE_NAME.test(sourceOf(type))),
    };
    lineages.set(prototype, lineage);
  }
  return lineage;
}

export function lineageOf(value: object): Lineage {
  return lineageOfPrototype(Reflect.getPrototypeOf(value));
}

export function prototypesOf(value: object): object[] {
  const prototype = Reflect.getPrototypeOf(value);
  return prototype && Reflect.getPrototypeOf(prototype) ? [prototype, ...prototypesOf(prototype)] : [];
}

/** Another realm, or a reset of the modules, gives a second copy of a class. */
function isSameClass(a: object, b: object): boolean {
  if (a === b) return true;
  const [typeOfA, typeOfB] = [ownClassOf(a), ownClassOf(b)];
  const name = nameOfClass(typeOfA);
  if (name === '' || name !== nameOfClass(typeOfB)) return false;
  return builtInNameOf(a, typeOfA) !== undefined || sourceOf(typeOfA) === sourceOf(typeOfB);
}

/** Whether `value` is of the class of `model`, or of a subclass. Anything is, if `model` is a plain object. */
export function isOfClassOf(model: object, value: object): boolean {
  if (Reflect.getPrototypeOf(model) === Reflect.getPrototypeOf(value)) return true;
  const wanted = prototypesOf(model).find(ownClassOf);
  return !wanted || prototypesOf(value).some((prototype) => isSameClass(prototype, wanted));
}

export function areRelated(a: object, b: object): boolean {
  return isOfClassOf(a, b) || isOfClassOf(b, a);
}

/** Of any realm, and also one that only inherits from `Error`. */
export function isError(value: object): boolean {
  return lineageOf(value).names.includes('Error') && lineageOf(value).builtIn !== undefined;
}
