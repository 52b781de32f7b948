import { describe, expect, test } from '@jest/globals';
import { any, checkMocks, mock, mockFn, spy, when } from 'mockwright';
import { errorOf, isVitest, matcherFailureOf } from './support/failures';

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
    checkMocks();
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
      expect(run).not.toHaveResolved();
      await Promise.all([run(), run()]);
      void run();
      expect(run).toHaveResolvedTimes(2);
      expect(run).toHaveNthResolvedWith(2, 2);
      expect(run).toHaveResolvedWith(3);
      expect(matcherFailureOf(() => expect(run).toHaveResolvedWith(4))).toContain('4');
    });

    test('toHaveBeenCalledBefore', () => {
      const [run, later] = [create(), mockFn()];
      when(run).once();
      run();
      later();
      expect(run).toHaveBeenCalledBefore(later);
      expect(later).not.toHaveBeenCalledBefore(run);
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
