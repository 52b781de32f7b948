import { quietly } from '../../core/base/mode.js';
import { findDescriptor, type Key, orNothing } from '../../core/base/values.js';
import { getMember, useMember } from '../../core/doubles/dispatch.js';
import { peek } from '../../core/engine/answer/peek.js';
import { keysOfValues } from '../../core/engine/answer/plain-values.js';
import { isConfigured } from '../../core/engine/answer/read.js';
import { activeRecorder } from '../../core/engine/describe/recorder.js';
import { childOf, type Member } from '../../core/model/member.js';
import { memberOf, registry } from '../../core/model/registry.js';
import { assignIn, optionsIn } from '../../core/model/scope.js';
import { currentScope } from '../../core/model/state.js';
import type { Patch } from './patch.js';

// `process.env` needs more than other objects: Node's own takes no accessors, and a test may stub a variable that
// is not set. So while a spy holds it, `process.env` is a proxy of the real one.

const { process } = globalThis as { process?: { env: object } };

export function isEnvironment(target: object): boolean {
  return target === process?.env || memberOf(process?.env)?.value === target;
}

function probe(target: object, test: (key: string) => boolean): boolean {
  const key = 'MOCKWRIGHT_PROBE';
  const result = orNothing(() => test(key));
  Reflect.deleteProperty(target, key);
  return result === true;
}

/** Whether getters can be defined on `process.env`. True under Jest, where the variables that are set are patched in place. */
export function acceptsAccessors(target: object): boolean {
  return probe(target, (key) =>
    Reflect.defineProperty(target, key, { get: () => undefined, configurable: true }),
  );
}

/** Whether it turns values into strings. False for a plain object that a test has put in the place of `process.env`. */
function storesText(target: object): boolean {
  return probe(target, (key) => Reflect.set(target, key, 1) && Reflect.get(target, key) === '1');
}

/* eslint-disable @typescript-eslint/unbound-method -- a trap passes itself only to mark where stacks start */
class EnvironmentTraps implements ProxyHandler<object> {
  constructor(
    private readonly root: Member,
    private readonly storesText: boolean,
  ) {}

  get(real: object, key: Key): unknown {
    const variable = this.variable(real, key);
    return variable ? getMember(variable, real, this.get) : Reflect.get(real, key);
  }

  set(real: object, key: Key, value: unknown): boolean {
    const variable = this.variable(real, key);
    if (!variable) return Reflect.set(real, key, value);
    const stored = this.storesText && !activeRecorder() ? String(value) : value;
    useMember(variable, 'assignment', [stored], real, this.set);
    return true;
  }

  deleteProperty(real: object, key: Key): boolean {
    const scope = currentScope();
    if (!optionsIn(scope, this.root.mock)?.fields) return Reflect.deleteProperty(real, key);
    assignIn(scope, childOf(this.root, key), undefined);
    return true;
  }

  has(real: object, key: Key): boolean {
    if (!isConfigured(this.root, key)) return key in real;
    return quietly(peek, currentScope(), childOf(this.root, key), false) !== undefined;
  }

  ownKeys(real: object): Key[] {
    const added = [...keysOfValues(this.root), ...(this.root.children?.keys() ?? [])];
    return [...new Set([...Reflect.ownKeys(real), ...added])].filter((key) => this.has(real, key));
  }

  getOwnPropertyDescriptor(real: object, key: Key): PropertyDescriptor | undefined {
    if (!isConfigured(this.root, key)) return Reflect.getOwnPropertyDescriptor(real, key);
    const get = (): unknown => this.get(real, key);
    return this.has(real, key) ? { get, enumerable: true, configurable: true } : undefined;
  }

  /** The member for a variable. Gives nothing for an inherited name, and for a variable that is patched in place. */
  private variable(real: object, key: Key): Member | undefined {
    if (typeof key === 'symbol' || key in Object.prototype || findDescriptor(real, key)?.get)
      return undefined;
    const member = childOf(this.root, key);
    member.original = {
      isField: true,
      get: (): unknown => Reflect.get(real, key),
      set: (value: unknown): void => void Reflect.set(real, key, value),
    };
    return member;
  }
}
/* eslint-enable @typescript-eslint/unbound-method */

/** Puts the proxy in the place of `process.env`, and gives the function that takes it out again. */
export function watchEnvironment(patch: Patch): () => void {
  const { root, target } = patch;
  const view = new Proxy(target, new EnvironmentTraps(root, storesText(target)));
  registry.patched.set(view, root);
  if (process) process.env = patch.view = view;
  return (): void => {
    registry.patched.delete(view);
    if (process?.env === view) process.env = target;
  };
}
