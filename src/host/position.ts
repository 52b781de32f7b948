import { type Position, type Site, userPosition } from '../core/base/location.js';
import { pick, pristine } from './files.js';
import { builtin } from './node.js';

/** The runner reads source maps to format a stack, which a spy on `fs` would break. */
export function positionDespiteSpies(site: Site): Position | undefined {
  const fs = pristine['node:fs'];
  const real = builtin('fs')!;
  const spied = pick(real, Object.keys(fs).join(' '));
  Object.assign(real, fs);
  try {
    return userPosition(site);
  } finally {
    Object.assign(real, spied);
  }
}
