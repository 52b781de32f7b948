// Guesses from source text which types a test will reach, so that they can be read before its time runs.

import { type Deep, objectIdOf, stepInto, type TypeGraph, type TypeStep } from './store/graph.js';
import type { Report, Wanted } from './store/report.js';

const TOKEN = /\.\s*([\w$]+)(?:<[^()\n]*>(?=\())?|([\w$]+)(\s*=(?![=>]))?|[();,]/g;
/** Overloads multiply the types that a chain may lead to, so only the first of each member's are followed. */
const WIDTH = 8;
/** `const { data: rows, mutate } =`, whose names go on from the value that is assigned. */
const DESTRUCTURING = /\{([^{}=;]*)\}\s*=(?![=>])([^;\n]*)/g;

/** The members that the text uses one after another: `find`, `lean` and `exec` for `const q = model.find(); q.lean().exec()`. */
export function chainsIn(source: string): string[][] {
  const unpacked = [...source.matchAll(DESTRUCTURING)].flatMap(([, names, value]) =>
    [...names!.matchAll(/([\w$]+)(?:\s*:\s*([\w$]+))?/g)].map(
      ([, key, name]) => `${name ?? key} = ${value!.replace(/\(.*/, '')}.${key};`,
    ),
  );
  // A variable has to be known before it is used, and the value that is unpacked may be a variable too.
  const text = unpacked.length > 0 ? [source, ...unpacked, source].join(';') : source;
  const chains: string[][] = [];
  const variables = new Map<string, string[]>();
  const open: string[][] = [];
  let chain: string[] = [];
  let assigned: string | undefined;
  for (const [token, member, word, isAssignment] of text.matchAll(TOKEN)) {
    if (member) chain.push(member);
    else if (isAssignment) assigned = word;
    else if (token === ')') {
      // After `(await a.b())`, the chain inside goes on.
      const outer = open.pop();
      if (outer?.length) chain = outer;
    } else if (word !== 'await') {
      if (token === '(') open.push(chain);
      chains.push((chain = variables.get(token)?.slice(-20) ?? []));
      if (assigned && word) variables.set(assigned, chain);
      if (word) assigned = undefined;
    }
  }
  return chains.filter(({ length }) => length > 0);
}

interface Place {
  type: Deep;
  path: TypeStep[];
}

class Walk {
  /** The path to each unread object, by its number. */
  readonly unread = new Map<number, TypeStep[]>();

  constructor(private readonly objects: TypeGraph['objects']) {}

  /** The places, and what calling or awaiting them gives. */
  expand(places: Place[]): Place[] {
    const seen = new Set<number>();
    const found: Place[] = [];
    for (const place of places) {
      const id = objectIdOf(place.type);
      if (id === undefined || seen.has(id) || seen.size === WIDTH) continue;
      seen.add(id);
      found.push(place);
      const object = this.objects[id];
      if (!object) this.unread.set(id, place.path);
      const steps = (['calls', 'constructions', 'arms'] as const).flatMap(
        (list) => object?.[list]?.map((_, index): TypeStep => [list, index]) ?? [],
      );
      places.push(...[...steps, ['awaited'] as TypeStep].flatMap((step) => this.step(place, step)));
    }
    return found;
  }

  /** No place is dropped for the sake of another's overloads. */
  expandEach(places: Place[]): Place[] {
    const distinct = new Map(places.map((place) => [objectIdOf(place.type), place]));
    return [...distinct.values()].slice(0, WIDTH).flatMap((place) => this.expand([place]));
  }

  step({ type, path }: Place, step: TypeStep): Place[] {
    const next = stepInto(type, this.objects[objectIdOf(type)!], step);
    return next ? [{ type: next, path: [...path, step] }] : [];
  }
}

/**
 * The unread types that the chains lead to. A chain may meet a mock at any of its members, as `this.model.find()` does.
 * `followed` gets the names that led to a type.
 */
export function unreadAlong(report: Report, chains: string[][], followed: Set<string>): Wanted[] {
  const roots = new Map<number | undefined, [key: string, mock: number, type: Deep]>();
  for (const { key, mocks } of report.creations)
    mocks.forEach(
      (each, mock) =>
        typeof each === 'object' && each.deep && roots.set(objectIdOf(each.deep), [key, mock, each.deep]),
    );

  return [...roots.values()].flatMap(([key, mock, type]) => {
    const walk = new Walk(report.objects);
    const starts = walk.expand([{ type, path: [] }]);
    for (const chain of chains) {
      let places: Place[] = [];
      for (const name of chain) {
        places = walk.expandEach(
          [...places, ...starts].flatMap((place) => walk.step(place, ['member', name])),
        );
        if (places.length > 0) followed.add(name);
      }
    }
    return [...walk.unread.values()].map((path): Wanted => [key, mock, path]);
  });
}
