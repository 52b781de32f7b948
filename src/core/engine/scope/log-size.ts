import { isObject, orNothing } from '../../base/values.js';
import { indexAfter, type Invocation } from '../../model/invocation.js';
import { registry } from '../../model/registry.js';
import type { LoopGuard } from '../../model/scope-data.js';
import { ERROR, kindOf } from '../../values/kinds.js';
import { heldIn, valuesHeldBy } from '../../values/parts.js';

// Adds up the memory that a log keeps alive. An object or a string that several invocations share counts once.
// The sizes are V8's, rounded. What a closure, a promise or a private field holds cannot be seen.

export const WORD = 8;
/** An invocation with its array of arguments. */
const INVOCATION = 176;
const OBJECT = 32;
/** A function with its scope. */
const FUNCTION = 512;
/** An error with its stack, of which the runners keep up to 100 frames. */
const THROWN = 4096;
const LONG_STRING = 64;
const REMEMBERED = 100_000;

/** Gives the equal string that has been counted before, or else counts this one. */
function countString(guard: LoopGuard, text: string): string {
  if (text.length < LONG_STRING) return text;
  const known = guard.strings.get(text.length);
  if (known === text) return known;
  guard.strings.set(text.length, text);
  guard.heapBytes += text.length;
  return text;
}

function countValues(guard: LoopGuard, values: Iterable<unknown>, pending: object[]): void {
  for (const value of values) {
    if (typeof value === 'string') countString(guard, value);
    else if (isObject(value) && !guard.counted.has(value)) {
      guard.counted.add(value);
      if (!guard.countedBefore.has(value) && !registry.get(value)) pending.push(value);
    }
  }
}

function countObject(guard: LoopGuard, value: object, pending: object[]): void {
  guard.heapBytes += typeof value === 'function' ? FUNCTION : kindOf(value) === ERROR ? THROWN : OBJECT;
  if (typeof value === 'function') return;
  if (ArrayBuffer.isView(value)) return countValues(guard, [value.buffer], pending);
  if (kindOf(value).hasBytes) {
    guard.binaryBytes += (value as ArrayBuffer).byteLength;
    return;
  }
  const contents = valuesHeldBy(value);
  guard.heapBytes += WORD * contents.length;
  countValues(guard, contents, pending);
}

function countInvocation(guard: LoopGuard, invocation: Invocation): void {
  guard.heapBytes += INVOCATION;
  const pending: object[] = [];
  // Nothing tells whether two equal strings share their memory, so the log is made to hold just one of them.
  const kept = (value: unknown): unknown => (typeof value === 'string' ? countString(guard, value) : value);
  invocation.result = kept(invocation.result);
  if (invocation.args.some((arg) => typeof arg === 'string')) invocation.args = invocation.args.map(kept);
  countValues(guard, [...invocation.args, invocation.result], pending);
  for (const parts of invocation.details?.snapshot ?? []) countValues(guard, heldIn(parts), pending);
  for (const [index, value] of pending.entries()) {
    // An argument may link to a whole application. Only a loop gets here again and again, and is then counted in full.
    if (index === guard.objectsPerInvocation) return void (guard.objectsPerInvocation *= 2);
    // This throws for a revoked proxy, and for an object that only looks like a Map.
    orNothing(() => countObject(guard, value, pending));
  }
}

/** Counts the invocations that have been logged since the last time. */
export function measureLog(guard: LoopGuard, log: readonly Invocation[]): void {
  for (const invocation of log.slice(indexAfter(log, guard.measuredUpTo))) {
    countInvocation(guard, invocation);
    guard.measuredUpTo = invocation.order;
    if (guard.counted.size > REMEMBERED) [guard.countedBefore, guard.counted] = [guard.counted, new Set()];
  }
}
