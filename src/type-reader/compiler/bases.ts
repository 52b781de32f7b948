import type { Symbol as Name, Type } from 'typescript';
import type { Base } from '../store/graph.js';
import type { Types } from './types.js';

const BASES = new Map<string | undefined, Base>([
  ['Promise', 'promise'],
  ['Array', 'array'],
  ['ReadonlyArray', 'array'],
  ['Set', 'set'],
  ['Map', 'map'],
]);

/** The base of a type that is an Observable, or is a promise or a collection and more. `type` is that base itself. */
export function baseOf(types: Types, whole: Type): { base: Base; type: Type } | undefined {
  if (types.isCallable(whole)) return undefined;
  for (const type of types.lineageOf(whole)) {
    const name = types.is(type, 'Object') ? type.getSymbol() : undefined;
    const rxjs =
      name?.name === 'Observable' &&
      types.program.filesOf(name).find((file) => file.includes('/node_modules/rxjs/'));
    if (rxjs) return { base: { rxjs }, type };
    const base = BASES.has(name?.name) ? BASES.get(types.builtInName(name)) : undefined;
    const isOwn = ({ name: key, escapedName }: Name): boolean =>
      !(escapedName as string).startsWith('__@') && !type.getProperty(key);
    if (base) return type !== whole && whole.getProperties().some(isOwn) ? { base, type } : undefined;
  }
  return undefined;
}
