// Runs inside Jest and inside Vitest, and hands its figures to run.js.
import { writeFileSync } from 'node:fs';
import { afterAll, beforeAll, test } from '@jest/globals';
import { loadLibraries, variants, type Library } from './libraries';
import { bytesKept, timeInTurns } from './measure';
import { calls, objectCalls, typicalTests } from './workloads';

const figures: Record<string, unknown> = {};
let libraries: Record<string, Library>;

beforeAll(async () => void (libraries = await loadLibraries()));
afterAll(() => writeFileSync(process.env.BENCH_FIGURES!, JSON.stringify(figures)));

function mapValues<A, B>(object: Record<string, A>, map: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, map(value)]));
}

test('memory', () => {
  figures.memory = mapValues(libraries, (library) => bytesKept(calls(library, 1), 10_000));
});

test('one call', () => {
  figures.call = timeInTurns(mapValues(libraries, (library) => calls(library, 1)));
});

test('one call with an object', () => {
  // strong-mock allows no unstubbed call.
  const tolerant = Object.entries(libraries).filter(([name]) => name !== 'strong-mock');
  figures.objectCall = timeInTurns(mapValues(Object.fromEntries(tolerant), objectCalls));
});

test('many stubs', () => {
  const pairs = mapValues(libraries, (library) =>
    timeInTurns({ few: calls(library, 2), many: calls(library, 1000) }),
  );
  figures.manyStubs = mapValues(pairs, ({ few, many }) => many / few);
});

test('typical test', () => {
  figures.typical = timeInTurns(mapValues({ ...libraries, ...variants }, typicalTests));
});
