import * as runner from '@jest/globals';
import { mock, mockFn, never, once, verify, when } from 'mockwright';
import { endFailure, errorOf, failureOf, isVitest, misuseOf } from './support/failures';
import type { Repo, User } from './support/shop';

const { describe, expect, test } = runner;
const tools = isVitest ? runner.vi : runner.jest;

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
    expect([key, ours.mock[key]]).toEqual([key, theirs.mock[key]]);
  expect(ours.mock.contexts[0]).toBe(self);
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
  expect(misuseOf(() => repo.get.calledWith(1))).toContain('when(() => repo.get(args))');
});

test('a report on a member that is named like a given option names values', () => {
  const [user, send] = [mock<User>({ name: 'Ada' }), mockFn()];
  send(user.name);
  expect(misuseOf(() => `${user.name}`)).toContain('{ values: { name: … } }');
  expect(failureOf(() => verify(() => send('Ada')))).toContain('values');
  expect(misuseOf(() => `${user.id}`)).not.toContain('The option');
});
