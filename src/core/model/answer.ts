import type { AnyFunction } from '../base/values.js';
import type { Invocation } from './invocation.js';
import type { Field } from './scope-local.js';

export type Answer =
  | { type: 'return' | 'resolve' | 'throw' | 'reject'; value: unknown }
  | { type: 'call'; compute: AnyFunction }
  | { type: 'run'; run(invocation: Invocation): unknown }
  | { type: 'getField' | 'setField'; field: Field<unknown> }
  | { type: 'fail'; message: string | undefined }
  | { type: 'original' | 'chain' | 'fallThrough' };

export const NO_ANSWER: Answer = { type: 'return', value: undefined };

/** Whether giving the answer has no effect and runs none of the user's code. */
export function isStored({ type }: Answer): boolean {
  return type === 'return' || type === 'getField';
}

/** Stands for "no answer", since `undefined` is one. */
export const NOTHING = Symbol.for('mockwright.nothing');
