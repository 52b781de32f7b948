import { expect, test } from '@jest/globals';
import { any, captor, containing, mockFn, never, once, times, when } from 'mockwright';
import { matcherFailureOf, misuseOf } from '../support/failures';
import { tools } from '../support/runner';

const fn = () => tools.fn<(...args: unknown[]) => unknown>();

test('a function is judged with our matchers, captors and reports', () => {
  const save = fn().mockName('save');
  const saved = captor();
  save({ id: 1, name: 'Ada' });
  expect(save).toHaveInvocation((f) => f(containing({ id: any(Number) })), once());
  expect(save).toHaveInvocation((f) => f(saved.capture()));
  expect(saved.last).toEqual({ id: 1, name: 'Ada' });
  expect(save).not.toHaveInvocation((f) => f(2));
  expect(matcherFailureOf(() => expect(save).toHaveInvocation((f) => f({ id: 2, name: 'Ada' })))).toContain(
    'argument 1.id: expected 2, received 1',
  );
  expect(matcherFailureOf(() => expect(save).toHaveNoInvocations())).toContain('save({ id: 1');
});

test('the callback logs nothing, and uses no queued answer', () => {
  const load = fn().mockReturnValueOnce('first');
  expect(load).toHaveInvocation((f) => f(1), never());
  expect(load).toHaveNoInvocations();
  expect(load()).toBe('first');
});

test('an object is judged by the mocks that it holds, at any depth', () => {
  const db = { users: { get: fn() }, close: fn(), name: 'db', open() {} };
  expect(db).toHaveNoInvocations();
  tools.spyOn(db, 'open');
  db.open();
  db.users.get(1);
  db.users.get(2);
  expect(db).not.toHaveNoInvocations();
  expect(db).toHaveInvocation((d) => d.users.get(any()), times(2));
  expect(db).toHaveInvocation('users.get', [2]);
  expect(db).not.toHaveInvocation('close');
});

test('order holds among them, and with our own mocks', () => {
  const [file, log] = [{ open: fn(), close: fn() }, mockFn()];
  file.open();
  log('opened');
  file.close();
  expect(file).toHaveInvocationsInOrder((f) => {
    f.open();
    log('opened');
    f.close();
  });
  expect(file).not.toHaveInvocationsInOrder((f) => [f.close(), f.open()]);
  expect(file).not.toHaveInvocationsInOrder((f) => [f.close(), log('opened')]);
  expect(file).not.toHaveInvocationsInOrder((f) => [log('opened'), f.open()]);
});

test('what their calls cannot tell is refused, under .not too', () => {
  const repo = { save: fn(), size: 1, real() {} };
  expect(misuseOf(() => expect(repo).not.toHaveInvocation((r) => r.size))).toContain('only their own calls');
  expect(misuseOf(() => expect(repo).not.toHaveInvocation((r) => r.real()))).toContain(
    "not one of the runner's mocks",
  );
  expect(misuseOf(() => expect(repo).toHaveNoMoreInvocations())).toContain('needs a mock of mockwright');
  expect(misuseOf(() => expect(repo).not.toHaveInvocation(() => repo.save()))).toContain(
    'must use its parameter',
  );
  expect(misuseOf(() => expect({ real() {} }).toHaveNoInvocations())).toContain('needs a mock');
  expect(repo.save).not.toHaveBeenCalled();
});

test('when says what it was given, and what to use', () => {
  const save = fn().mockName('save');
  expect(misuseOf(() => when(save))).toMatch(/got save, a (jest|vi)\.fn\(\)[^]*mockFn\(\)[^]*mockModule\(\)/);
  expect(misuseOf(() => when(() => save(1)))).toMatch(/mockFn\(\)[^]*mockModule\(\)/);
});
