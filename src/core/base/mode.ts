import { shared } from './shared.js';

/**
 * What becomes of an interaction with a mock.
 * - `live`: it is logged and answered.
 * - `quiet`: the library itself is at work, so it is answered but not logged, counted or refused.
 * - `describing`: a callback only describes it, and a recorder takes it down.
 */
export type Mode = 'live' | 'quiet' | 'describing';

const current = shared('mode', (): { mode: Mode } => ({ mode: 'live' }));

export function currentMode(): Mode {
  return current.mode;
}

/** Switches the mode, and gives the previous one. The caller has to switch back to that in a `finally`. */
export function enterMode(mode: Mode): Mode {
  const outer = current.mode;
  current.mode = mode;
  return outer;
}

export function inMode<T, A extends unknown[]>(mode: Mode, work: (...args: A) => T, ...args: A): T {
  const outer = enterMode(mode);
  try {
    return work(...args);
  } finally {
    current.mode = outer;
  }
}

/** Runs the library's own work, during which mocks and spies log nothing. Passing `args` spares a hot path a closure. */
export const quietly = inMode.bind(undefined, 'quiet') as <T, A extends unknown[]>(
  work: (...args: A) => T,
  ...args: A
) => T;
