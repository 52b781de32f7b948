import { shared } from '../base/shared.js';

const clock = shared('clock', () => ({ now: 0 }));

/** Orders invocations and stubs against each other. */
export function tick(): number {
  return ++clock.now;
}
