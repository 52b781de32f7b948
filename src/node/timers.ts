import { shared } from '../core/base/shared.js';
import type { Timers } from '../core/model/runner.js';
import { builtin } from './node.js';

/** Taken by the first entry that loads, since fake timers replace the global functions and those of `node:timers`. */
export const realTimers = shared('real timers', (): Timers => {
  const { setTimeout, clearTimeout } = builtin('timers') ?? globalThis;
  return { setTimeout, clearTimeout };
});
