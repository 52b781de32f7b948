import { beforeAll, expect, test } from '@jest/globals';
import { countPassed, failuresOf, runFixture, SLOW, type Run } from '../support/project';
import { has } from '../support/has';

const timeout = expect.stringMatching(/timeout|timed out|STACK_TRACE_ERROR/);

let run: Run;
beforeAll(async () => void (run = await runFixture('late-work')), SLOW);

test('sequential tests run with no async context', () => {
  expect(Object.keys(failuresOf(run, 'plain'))).toEqual(['fails by an assertion']);
  expect(countPassed(run, 'plain')).toBe(1);
});

test('what a timed-out test does to its own mocks stays with it', () => {
  expect(failuresOf(run, 'own-mocks')).toEqual({ 'times out with mocks of its own': timeout });
  expect(countPassed(run, 'own-mocks')).toBe(1);
});

test('a test that is blamed for left-over work on a shared mock is told which test timed out', () => {
  expect(failuresOf(run, 'shared-mock')).toEqual({
    'times out with a shared mock': timeout,
    'is blamed, and told of the timeout': has('An earlier test timed out: "times out with a shared mock"'),
  });
});

test.each(['server', 'worker'])('after a timeout, a %s still serves the running test', (name) => {
  expect(failuresOf(run, name)).toEqual({ [`times out beside a ${name}`]: timeout });
  expect(countPassed(run, name)).toBe(1);
});

test('a worker from a test that was expected to fail serves the running test', () => {
  expect(failuresOf(run, 'failing')).toEqual({
    'says that the job never ran': has('Expected no call'),
    'forbids the job': has('Forbidden call'),
  });
  expect(countPassed(run, 'failing')).toBe(2);
});
