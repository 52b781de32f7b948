import type { Position } from '../core/location.js';
import type { DeclaredType } from '../core/mock/defaults.js';
export interface Reflection {
  declaredTypeAt(position: Position, run: object): DeclaredType | string;
}
