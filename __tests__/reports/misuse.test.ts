import { expect, test } from '@jest/globals';
import {
  allOf,
  any,
  anyArgs,
  anyOf,
  argThat,
  atLeast,
  atMost,
  between,
  captor,
  checkMocks,
  clearInvocations,
  configure,
  containing,
  inOrder,
  invocationsOf,
  matching,
  MisuseError,
  mock,
  mockFn,
  never,
  not,
  once,
  record,
  reset,
  spy,
  startsWith,
  times,
  UnexpectedCallError,
  VerificationError,
  verify,
  verifyEventually,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { errorOf, misuseOf } from '../support/failures';
import { ada, type Repo } from '../support/shop';

const real = { get: () => 1 };
const wrong = (value) => value;

test.each([
  ['mock of an instance', () => mock(wrong(new Date())), 'use spy()'],
  ['mock of an arrow function', () => mock(wrong(() => 1)), 'use mockFn()'],
  ['mock with options twice', () => mock(wrong({}), { strict: true }), 'a class and then options'],
  ['mock of a string', () => mock(wrong('repo')), 'plain object'],
  ['an unknown option', () => mock(wrong({ strikt: true })), 'no option "strikt"'],
  ['an option of the wrong type', () => mockFn(wrong({ strict: 'yes' })), 'takes true or false'],
  ['an unknown setting', () => configure(wrong({ fields: true })), 'no option "fields"'],
  ['a limit of 0', () => configure({ maxInvocations: 0 }), 'above 0'],
  ['an unknown captor option', () => captor(wrong({ each: 1 })), 'no option "each"'],
  ['spy on a primitive', () => spy(wrong(5)), 'takes an object'],
  ['spy on a mock', (m) => spy(m), 'watched already'],
  ["a runner's way to stub", (m) => m.a.mockResolvedValueOnce(1), 'Stub it with when(m.a)'],
  ["a runner's way to clear", (m) => m.a.mockReset(), 'clearInvocations(m.a) or reset(m.a)'],
  ['when of a result', () => when(wrong(undefined)), 'Wrap the interaction'],
  ['when of a whole mock', (m) => when(m), '() => m.method(args)'],
  ['when of a real object', () => when(() => real.get()), 'uses no mock'],
  ['when of a real method', () => when(real.get), 'not a mock'],
  ['when of two calls', (m) => when(() => [m.a(), m.b()]), 'has 2:\n  m.a()\n  m.b()'],
  ['a call among the arguments', (m) => when(() => m.a(m.b())), 'compute arguments before'],
  ['a call among the arguments of a chain', (m) => when(() => m.a(m.b()).size), 'has 2'],
  ['an async callback', (m) => when(async () => m.a()), 'remove async'],
  ['a callback that returns a promise', (m) => when(() => Promise.resolve([m.a()])), 'remove async'],
  [
    'a path into a real value',
    () => when(() => mock<{ real: typeof real }>({ values: { real } }).real.get()),
    'which is not a mock',
  ],
  ['a negative count', (m) => when(m.a).thenReturn(1).times(-1), '0 or more, but got -1'],
  ['a fractional count', (m) => when(m.a).atLeast(1.5), 'whole number'],
  ['an inverted count', (m) => when(m.a).times(3, 2), 'Write times(2, 3)'],
  ['an infinite count', () => times(1, Infinity), 'use atLeast(n)'],
  ['a missing count', () => atLeast(wrong(undefined)), 'got undefined'],
  ['a count that is NaN', () => atMost(NaN), 'got NaN'],
  ['two counts', (m) => when(m.a).atLeast(1).atMost(2), '.times(min, max)'],
  ['a count before its answer', (m) => when(m.a).times(2).thenReturn(1), 'A count follows its answer'],
  [
    'a range before the last step',
    (m) => when(m.a).thenReturn(1).atLeast(1).thenReturn(2),
    'Only the last step',
  ],
  ['a step after thenFallThrough', (m) => when(m.a).thenFallThrough().thenReturn(1), 'Nothing can follow'],
  ['a count after thenFail', (m) => when(m.a).thenFail().once(), 'Nothing can follow'],
  ['thenCall of a value', (m) => when(m.a).thenCall(wrong(1)), 'takes a function'],
  ['thenFail of an error', (m) => when(m.a).thenFail(wrong(new Error())), 'takes a string'],
  ['thenGetField of no field', (m) => when(m.a).thenGetField({ value: 1 }), 'made by field()'],
  ['thenSetField of no field', (m) => when(m.a).thenSetField({ value: 1 }), 'made by field()'],
  ['thenCallOriginal with no original', (m) => when(m.a).thenCallOriginal(), 'm.a has none'],
  ['anyArgs before the end', (m) => when(() => m.a(anyArgs(), 1)), 'must be the last'],
  ['anyArgs inside a matcher', () => not(anyArgs()), 'must be the last'],
  ['any of a value', () => any(wrong(5)), 'takes a class'],
  ['any of a class that failed to import', () => any(wrong(undefined)), 'takes a class'],
  ['any of an arrow function', () => any(wrong(() => true)), 'takes a class'],
  ['argThat of a value', () => argThat(wrong(5)), 'takes a predicate'],
  ['containing a number', () => containing(wrong(5)), 'takes a string, an array or an object'],
  ['containing a map', () => containing(new Map([[1, 2]])), 'takes a string, an array or an object'],
  ['startsWith a number', () => startsWith(wrong(5)), 'takes a string'],
  ['matching a string', () => matching(wrong('a')), 'regular expression'],
  ['an inverted range', () => between(3, 1), 'the lower first'],
  ['a range of two types', () => between(1, wrong('3')), 'two numbers'],
  ['allOf nothing', () => allOf(), 'at least one'],
  ['anyOf nothing', () => anyOf(), 'at least one'],
  ['an async predicate', (m) => (m.a(1), verify(() => m.a(argThat(async () => false)))), 'async predicate'],
  ['a number as a count', (m) => verify(m.a, wrong(2)), 'such as times(2)'],
  ['a count that is not called', (m) => verify(m.a, wrong(never)), 'takes a count'],
  ['verify of a real object', () => verify(() => real.get(), never()), 'uses no mock'],
  [
    'verify of a method that is not called',
    (m) => (m.a(), verify(() => m.a, never())),
    'reads are not logged',
  ],
  ['verify of a plain function', (m) => ((m.a = () => 1), verify(() => m.a(), never())), 'plain function'],
  ['verify of a probed name', (m) => verify(() => m.onModuleInit(), never()), 'only once it has a stub'],
  [
    'verify behind a getter',
    () =>
      verify(
        () =>
          spy({
            get inner() {
              return real;
            },
          }).inner.get(),
        never(),
      ),
    'does not watch',
  ],
  [
    'verify through a real result',
    (m) => (when(m.a).thenReturn(real), m.a(), verify(() => m.a().get(), never())),
    'real object',
  ],
  ['verifyNoInteractions of nothing', () => verifyNoInteractions(), 'at least one mock'],
  ['verifyNoMoreInteractions of no mock', (m) => verifyNoMoreInteractions(m, real), 'needs a mock'],
  ['invocationsOf no mock', () => invocationsOf(real), 'needs a mock'],
  ['clearInvocations of no mock', () => clearInvocations(wrong(null)), 'needs a mock, but got null'],
  ['reset of no mock', () => reset(real), 'needs a mock'],
  ['inOrder of no mock', () => inOrder(real), 'needs a mock'],
  ['inOrder of another mock', (m) => inOrder(mock()).verify(m.a, never()), 'Pass that mock to inOrder()'],
  ['a subject that is no mock', () => expect(real).toHaveInvocation('get'), 'needs a mock'],
  ['the same under not', () => expect(real).not.toHaveNoInvocations(), 'needs a mock'],
  [
    'a callback about another mock',
    (m) => expect(mock()).not.toHaveInvocation(() => m.a()),
    'describes m.a()',
  ],
  [
    'a callback about a sibling member',
    (m) => expect(m.b).not.toHaveInvocation(() => m.a()),
    'describes m.a()',
  ],
  [
    'an order about other mocks only',
    (m) => expect(mock()).not.toHaveInvocationsInOrder(() => m.a()),
    'describes m.a()',
  ],
  ['an empty order', (m) => expect(m).toHaveInvocationsInOrder(() => {}), 'uses no mock'],
  ['arguments that are no array', (m) => expect(m).not.toHaveInvocation('a', wrong(1)), 'as an array'],
  [
    'a method that a spy lacks',
    () => expect(spy({ a() {} })).not.toHaveInvocation(wrong('b')),
    'no method "b"',
  ],
  ['a second mock for one matcher', (m) => wrong(expect(m)).toHaveNoInvocations(m), 'takes no arguments'],
  ['an empty script', () => record(() => {}), 'no action'],
  ['an async script', (m) => record(async () => m.a()), 'remove async'],
  ['a label that is no string', (m) => record((action) => action(m.a).label(wrong(1))), 'takes a string'],
  ['dependsOn nothing', (m) => record((action) => wrong(action(m.a)).dependsOn()), 'at least one label'],
] as [string, (m) => unknown, string][])('%s', (_name, misuse, advice) => {
  const m = mock<{ get(id: number): unknown }>({ name: 'm' });
  expect(misuseOf(() => misuse(m))).toContain(advice);

  when(() => m.get(1)).thenReturn(ada);
  expect(m.get(1)).toBe(ada);
});

test('an unfinished when fails at the end, even if it is called and the mock is lenient', () => {
  const send = mockFn({ lenient: true });
  when(() => send(1));
  expect(send(1)).toBeUndefined();
  expect(misuseOf(checkMocks)).toContain('Unfinished stub: send(1)');
});

test('a script cannot be added to once it has started', () => {
  const send = mockFn();
  let late, builder;
  record((action) => {
    late = action;
    builder = action(send);
  });
  expect(misuseOf(() => late(send))).toContain('after recording ended');
  expect(misuseOf(() => builder.label('a'))).toContain('after recording ended');
});

test('verifyEventually rejects wrong options', async () => {
  const send = mockFn();
  await expect(verifyEventually(send, { timeout: -1 })).rejects.toThrow('milliseconds');
  await expect(verifyEventually(send, wrong({ count: 2 }))).rejects.toThrow('times(2)');
  await expect(verifyEventually(send, wrong(times(2)))).rejects.toThrow(MisuseError);
});

test('the three errors have their names, and are told apart', () => {
  const types = [VerificationError, UnexpectedCallError, MisuseError];
  const errors = [
    errorOf(() => verify(mockFn())),
    errorOf(mockFn({ strict: true })),
    errorOf(() => times(-1)),
  ];
  errorOf(checkMocks);
  expect(errors.map(({ name }) => name)).toEqual(['VerificationError', 'UnexpectedCallError', 'MisuseError']);
  expect(errors.map((error) => types.findIndex((type) => error instanceof type))).toEqual([0, 1, 2]);
  expect(errors.map((error) => Object.keys(error))).toEqual([[], [], []]);
});

test.each<[string, () => unknown, string]>([
  ['in a template', () => `/users/${any(String)}`, 'turned into text'],
  ['joined', () => ({ url: ['users', any()].join('/') }), 'turned into text'],
  ['as JSON', () => JSON.stringify({ id: any() }), 'turned into text'],
  ['in arithmetic', () => any(Number) * 2, 'turned into text'],
  ['inside another', () => startsWith(`a${any()}`), 'turned into text'],
  ['uncalled', () => any, 'Write any('],
  ['uncalled inside', () => containing({ id: [any] }), 'Write any('],
  ['uncalled under not', () => not(anyArgs), 'Write anyArgs('],
  ["the runner's, uncalled", () => expect.anything, 'without being called'],
  ['a captor', () => captor(), 'captor.capture()'],
  ['an uncalled capture', () => captor().capture, 'Write capture('],
  ['spread', () => ({ ...containing<object>({ a: 1 }), b: 2 }), 'spread'],
  ["the runner's, spread", () => ({ ...expect.objectContaining({}) }), 'spread'],
  ['a count', () => once(), 'goes after the callback'],
])('a matcher %s is refused', (_name, argument, advice) => {
  const repo = mock<Repo>();
  expect(misuseOf(() => verify(() => repo.put(argument()), never()))).toContain(advice);
  expect(misuseOf(() => expect(repo).not.toHaveInvocation('put', [argument()]))).toContain(advice);
});
