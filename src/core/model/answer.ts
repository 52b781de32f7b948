import type { AnyFunction } from '../base/values.js';
import type { Invocation } from './invocation.js';
import type { Locals } from './scope-local.js';

export type Answer =
  | { type: 'return' | 'resolve' | 'throw' | 'reject'; value: unknown }
  | { type: 'call'; compute: AnyFunction }
  /** One that the library computes. With `isStored`, it only looks a value up. */
  | { type: 'run'; run(invocation: Invocation, scope: Locals): unknown; isStored?: true }
  | { type: 'fail'; message: string | undefined }
  | { type: 'original' | 'chain' | 'fallThrough' };

export const NO_ANSWER: Answer = { type: 'return', value: undefined };

/** Whether giving the answer has no effect and runs none of the user's code. */
export function isStored(answer: Answer): boolean {
  return answer.type === 'return' || 'isStored' in answer;
}

/** Stands for "no answer", since `undefined` is one. */
export const NOTHING = Symbol.for('mockwright.nothing');
