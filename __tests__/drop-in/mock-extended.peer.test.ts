// Random programs on the runner's own flavour of mock-extended and on our entry. The seed is fixed.
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkMocks, configure } from 'mockwright';
import * as ours from 'mockwright/mock-extended';
import { isVitest } from '../support/failures';
import { outcomeOf, VALUES, value } from '../support/programs';
import { tools } from '../support/runner';
import { sampleCount } from '../support/runner';

let peer;
beforeAll(async () => {
  configure({ locations: false });
  peer = await import(isVitest ? 'vitest-mock-extended' : 'jest-mock-extended');
});

const matcher = fc.constantFrom(
  ...[
    'any',
    'anyBoolean',
    'anyNumber',
    'anyString',
    'anyFunction',
    'anyObject',
    'anyArray',
    'anyMap',
    'anySet',
  ],
  ...['arrayIncludes', 'objectContainsValue', 'notNull', 'notUndefined', 'notEmpty', 'runner'],
);
const args = fc.array(fc.record({ matcher: fc.option(matcher, { freq: 2 }), value }), { maxLength: 2 });
const setter = fc.constantFrom(
  ...['mockReturnValue', 'mockResolvedValue', 'mockRejectedValue', 'mockImplementation'].flatMap((name) => [
    name,
    `${name}Once`,
  ]),
);
const target = fc.constantFrom(0, 0, 0, 1);
const op = (weight, name, fields = {}) => ({
  weight,
  arbitrary: fc.record({ op: fc.constant(name), target, ...fields }),
});

const step = fc.oneof(
  op(3, 'set', { setter }),
  op(6, 'calledWith', { args, setters: fc.array(setter, { maxLength: 2 }) }),
  // Only Jest has it, and only from 30.5.
  op('whenCalledWith' in tools.fn() ? 5 : 0, 'whenCalledWith', {
    args,
    setters: fc.array(setter, { maxLength: 2 }),
  }),
  op(2, 'branch', {
    index: fc.nat(3),
    name: fc.constantFrom('mockReturnValue', 'mockReturnValueOnce', 'mockReset'),
  }),
  op(2, 'implementation', { values: fc.array(value, { maxLength: 2 }) }),
  op(14, 'call', { values: fc.array(value, { maxLength: 2 }) }),
  op(3, 'inspect'),
  op(1, 'withImplementation', { setter }),
  op(1, 'method', { name: fc.constantFrom('mockClear', 'mockReset', 'mockRestore', 'mockName') }),
  op(1, 'whole', { name: fc.constantFrom('mockClear', 'mockReset') }),
  op(1, 'runner', { name: fc.constantFrom('clearAllMocks', 'resetAllMocks', 'restoreAllMocks') }),
);

const fallbackMockImplementation = (...given) => `fallback ${given.length}`;
const SUBJECTS = {
  'a mock': (lib) => [lib.mock(), (m) => [m.a, m.b]],
  'a mock with a fallback': (lib) => [lib.mock({}, { fallbackMockImplementation }), (m) => [m.a, m.b]],
  'a partial': (lib) => [lib.mock({ id: 1, inner: { id: 2 } }), (m) => [m.a, m.inner.b]],
  'a deep mock': (lib) => [lib.mockDeep(), (m) => [m.x.y.a, m.x]],
  'a function': (lib) => [lib.mockFn(), (m) => [m, m]],
};

async function run(lib, subject, program) {
  const [mocked, functionsOf] = SUBJECTS[subject](lib);
  const functions = functionsOf(mocked);
  let answers = 0;
  const branches: unknown[] = [];
  function set(fn, name) {
    const answer = `answer ${answers++}`;
    fn[name](name.startsWith('mockImplementation') ? (...given) => [answer, given.length] : answer);
  }
  const argumentFor = ({ matcher, value }) =>
    matcher === 'runner' ? expect.any(Number) : matcher ? lib[matcher](VALUES[value]) : VALUES[value];
  const OPERATIONS = {
    set: (fn, { setter }) => set(fn, setter),
    calledWith(fn, { args, setters }) {
      const branch = fn.calledWith(...args.map(argumentFor));
      for (const name of setters) set(branch, name);
    },
    whenCalledWith(fn, { args, setters }) {
      branches.push(fn.whenCalledWith(...args.map(argumentFor)));
      for (const name of setters) set(branches.at(-1), name);
    },
    branch: (_fn, { index, name }) => branches[index] && set(branches[index], name),
    implementation: (fn, { values }) => fn.getMockImplementation()?.(...values.map((each) => VALUES[each])),
    call: (fn, { values }) => fn(...values.map((each) => VALUES[each])),
    inspect: (fn) => [
      [...fn.mock.calls],
      fn.mock.lastCall,
      fn.mock.results.map(({ type }) => type),
      fn.mock.contexts.length,
      fn.getMockName(),
    ],
    withImplementation(fn, { setter }) {
      const seen: unknown[] = [];
      fn.withImplementation(
        () => 'temporary',
        () => {
          seen.push(fn());
          set(fn, setter.replace(/Resolved|Rejected/, 'Return'));
          seen.push(fn(), fn());
        },
      );
      return seen;
    },
    method: (fn, { name }) => void fn[name]('named'),
    whole: (_fn, { name }) => void lib[name](mocked),
    runner: (_fn, { name }) => void tools[name](),
  };
  const outcomes: unknown[] = [];
  for (const each of program)
    outcomes.push(await outcomeOf(() => OPERATIONS[each.op](functions[each.target], each)));
  return outcomes;
}

test.each(Object.keys(SUBJECTS))('random programs on %s end alike', (subject) =>
  fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 30, size: 'max' }), async (program) => {
      expect(await run(ours, subject, program)).toEqual(await run(peer, subject, program));
      checkMocks();
    }),
    { seed: 20261221, numRuns: sampleCount(250) },
  ),
);

test('it exports all that the peer does', () => {
  const names = Object.keys(peer).filter((name) => !/^(__esModule|default)$/.test(name));
  expect(names.length).toBeGreaterThan(25);
  expect(names.filter((name) => !(name in ours))).toEqual([]);
});

test.each([
  ['keys', (m) => (m.run, Object.keys(m).sort())],
  ['a spread', (m) => ({ ...m }).id],
  ['JSON', (m) => JSON.stringify({ m })],
  ['await', async (m) => (await m) === m],
  ['an assignment', (m) => ((m.id = 5), m.id)],
  ['in', (m) => ['id' in m, 'other' in m]],
  ['nested data', (m) => [m.list.map((each) => each.n), m.list.length, typeof m.list[0].missing]],
  ['a subset', (m) => void expect(m).toMatchObject({ id: 1 })],
  ['this', (m) => (m.run.mockReturnThis(), m.run() === m && m.run.mock.contexts[0] === m)],
  ['a construction', (m) => new m.Type() instanceof m.Type],
  ['held calls', (m) => [m.run.mock.calls, m.run(1)][0]],
  ['changed arguments', (m, user = { id: 1 }) => (m.run(user), user.id++, m.run.mock.calls)],
  ['a spy on a member', (m) => (m.run, tools.spyOn(m, 'run').mockReturnValue(3), m.run())],
])('%s is as there', async (_name, use) => {
  const outcomeOn = (lib) => outcomeOf(() => use(lib.mock({ id: 1, list: [{ n: 1 }] })));
  const expected = await outcomeOn(peer);
  expect(expected).not.toHaveProperty('threw');
  expect(await outcomeOn(ours)).toEqual(expected);
});
