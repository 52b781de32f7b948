import { state } from '../core/model/state.js';
import { builtin } from './node.js';

/** To be called as early as possible: fake timers replace the global functions and those of `node:timers`. */
export function keepRealTimers(): void {
  const { setTimeout, clearTimeout } = builtin('timers') ?? globalThis;
  state.timers ??= { setTimeout, clearTimeout };
}
