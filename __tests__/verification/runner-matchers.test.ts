import { describe, expect, test } from '@jest/globals';
import { any, clearInvocations, mock, mockFn, never, once, spy, verify, when } from 'mockwright';
import { endFailure, errorOf, isVitest, matcherFailureOf, misuseOf } from '../support/failures';
import { tools } from '../support/runner';
import { type Repo } from '../support/shop';

/** For the matchers that only Vitest has. */
const vitestExpect = expect as unknown as typeof import('vitest').expect;

describe.each([
  ['a member', () => mock<{ run(value?: unknown): unknown }>({ name: 'job', strict: true }).run, 'job.run'],
  ['a function mock', () => mockFn({ name: 'run' }), 'run'],
  ['a method of a spy', () => spy({ run: (value?: unknown) => value }, { name: 'job' }).run, 'job.run'],
  [
    'a spied function',
    () =>
      spy(function run(value?: unknown) {
        return value;
      }),
    'run',
  ],
])("the runner's own matchers on %s", (_name, create, name) => {
  test('toHaveBeenCalled…', () => {
    const run = create();
    expect(run).not.toHaveBeenCalled();
    expect(matcherFailureOf(() => expect(run).toHaveBeenCalled())).toContain(name);
    when(run).anyTimes();
    const value = { n: 1 };
    run(value);
    value.n = 2;
    run('b');
    expect(run).toHaveBeenCalledTimes(2);
    expect(run).toHaveBeenCalledWith({ n: 1 });
    expect(run).toHaveBeenCalledWith(value);
    expect(run).not.toHaveBeenCalledWith({ n: 2 });
    expect(run).toHaveBeenNthCalledWith(2, any(String));
    expect(run).toHaveBeenLastCalledWith('b');
    expect(matcherFailureOf(() => expect(run).toHaveBeenLastCalledWith('c'))).toMatch(/["']c["']/);
    clearInvocations(run);
    expect(run).not.toHaveBeenCalled();
  });

  test('toHaveReturned…', () => {
    const run = create();
    when(run).thenThrow(new Error('first')).thenReturn(2, 3);
    errorOf(run);
    expect(run).not.toHaveReturned();
    run();
    run();
    expect(run).toHaveReturnedTimes(2);
    expect(run).toHaveNthReturnedWith(2, 2);
    expect(run).toHaveLastReturnedWith(3);
    expect(matcherFailureOf(() => expect(run).toHaveReturnedWith(4))).toContain('4');
  });

  if (isVitest) {
    test('toHaveResolved…', async () => {
      const run = create();
      when(run)
        .thenReject(new Error('first'))
        .thenResolve(2)
        .thenCall(async () => 3)
        .thenReturn(new Promise(() => {}));
      await expect(run()).rejects.toThrow('first');
      vitestExpect(run).not.toHaveResolved();
      await Promise.all([run(), run()]);
      void run();
      vitestExpect(run).toHaveResolvedTimes(2);
      vitestExpect(run).toHaveNthResolvedWith(2, 2);
      vitestExpect(run).toHaveResolvedWith(3);
      expect(matcherFailureOf(() => vitestExpect(run).toHaveResolvedWith(4))).toContain('4');
    });

    test('toHaveBeenCalledBefore', () => {
      const [run, later] = [create(), mockFn()];
      when(run).once();
      run();
      later();
      vitestExpect(run).toHaveBeenCalledBefore(later as never);
      vitestExpect(later).not.toHaveBeenCalledBefore(run as never);
    });
  }
});

test("the runner's own matchers count constructions, and no read or assignment", () => {
  const sdk = mock<{ Client: new (url: string) => object }>({ fields: false });
  when(() => (sdk.Client = any())).once();
  sdk.Client = Object;
  expect(sdk.Client).not.toHaveBeenCalled();
  new sdk.Client('url');
  expect(sdk.Client).toHaveBeenCalledTimes(1);
  expect(sdk.Client).toHaveBeenLastCalledWith('url');
});

describe('the order of calls', () => {
  const orderOf = (fn, index = 0) => fn.mock.invocationCallOrder.at(index);

  test("compares with that of the runner's mocks", () => {
    const [ours, before, after] = [mockFn(), tools.fn(), tools.fn()];
    for (let n = 0; n < 50; n++) before();
    ours();
    after();
    expect([orderOf(before, -1) < orderOf(ours), orderOf(ours) < orderOf(after)]).toEqual([true, true]);
  });

  test('in a long log, it is right or refused', () => {
    const [ours, late, theirs] = [mockFn(), mockFn(), tools.fn()];
    for (let n = 0; n < 1500; n++) ours();
    late();
    theirs();
    expect([orderOf(ours, -1) < orderOf(late), orderOf(late) < orderOf(theirs)]).toEqual([true, true]);
    ours();
    theirs();
    expect(misuseOf(() => orderOf(ours, -1))).toContain('is not known');
  });
});

test("the mock property has all that the runner's has, with the same contents", () => {
  const [ours, theirs, self] = [mockFn(), tools.fn(), {}];
  for (const fn of [ours, theirs]) fn.call(self, 1);
  // Vitest 3 has private keys here, and lists no settled result for a value that is no promise.
  for (const key of Object.keys(theirs.mock).filter(
    (each) => !/^_|invocationCallOrder|settledResults/.test(each),
  ))
    expect([key, (ours as typeof theirs).mock[key]]).toEqual([key, theirs.mock[key]]);
  expect((ours as typeof theirs).mock.contexts[0]).toBe(self);
});

test.each(['clearAllMocks', 'resetAllMocks'])('%s empties the log, and hides no problem', (method) => {
  const [send, strict] = [mockFn(), mockFn({ strict: true })];
  when(() => send(1)).thenReturn('kept');
  when(() => send('unused')).thenReturn('');
  send(0);
  errorOf(strict);
  tools[method]();
  expect(send(1)).toBe('kept');
  verify(() => send(0), never());
  verify(send, once());
  expect(endFailure()).toMatch(/Unexpected call[^]*Stub never used: send\("unused"\)/);
});

test('calledWith gets the hint to use when', () => {
  const repo = mock<Repo>();
  // @ts-expect-error -- a native mock has no such method
  expect(misuseOf(() => repo.get.calledWith(1))).toContain('when(() => repo.get(args))');
});
