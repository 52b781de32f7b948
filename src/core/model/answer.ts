import type { AnyFunction } from '../base/values.js';
import type { Field } from './field.js';

export type Answer =
  | { type: 'return' | 'resolve' | 'throw' | 'reject'; value: unknown }
  | { type: 'call'; compute: AnyFunction }
  | { type: 'getField' | 'setField'; field: Field<unknown> }
  | { type: 'fail'; message: string | undefined }
  | { type: 'original' | 'chain' | 'fallThrough' };

export const NO_ANSWER: Answer = { type: 'return', value: undefined };

/** Whether giving the answer has no effect and runs none of the user's code. */
export function isStored({ type }: Answer): boolean {
  return type === 'return' || type === 'getField';
}
