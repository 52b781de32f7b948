import { beforeAll, describe, expect, test } from '@jest/globals';
import { countPassed, failuresOf, runFixture, runner, SLOW, type Run } from '../support/project';
import { has } from '../support/has';

const occurrences = (text, part) => text.split(part).length - 1;
const UNUSED = 'Stub never used';

/** A test's own failure, with no word of its unused stubs. */
const only = (text) => expect.stringMatching(new RegExp(`^(?![^]*(?:${UNUSED}|too few))[^]*(?:${text})`));

let run: Run;
beforeAll(async () => {
  run = await runFixture('life-cycle', { jest: { maxWorkers: 2 } });
}, SLOW);

test('the run fails, with no error outside the tests and no warning', () => {
  expect(run.exitCode).toBe(1);
  expect(run.output).not.toMatch(/Unhandled|mockwright: |did not exit/);
});

describe('the end of a test', () => {
  test('fails the tests that it should, and no other', () => {
    expect(failuresOf(run, 'end-check')).toEqual({
      'leaves a stub unused': has(`VerificationError: ${UNUSED}: send("unused")`),
      'swallows a violation': has('Unexpected call: strict("swallowed")'),
      'lets a violation through': has('UnexpectedCallError: Unexpected call: strict("thrown")'),
      'has two problems': expect.stringMatching(
        /2 problems with mocks\n\n1\) .*send\(1\)[^]*2\) .*send\(2\)/,
      ),
      'fails by itself': only('own failure'),
      'fails after a near miss': only('toBe|to be'),
      'fails after a swallowed violation': only('effect'),
      'has an afterEach that throws': only('afterEach failure'),
      'never starts': only('beforeEach failure'),
      'does not use it': has(`${UNUSED}: send("each")`),
      'row 2': has('argument 1: expected 1, received 2'),
    });
    expect(countPassed(run, 'end-check')).toBe(7);
  });

  test('reports a violation once', () => {
    expect(occurrences(run.tests['lets a violation through'].message, 'Unexpected call:')).toBe(1);
  });

  test('adds near misses and violations to the report of a failed test', () => {
    expect(run.tests['fails after a near miss'].message).toMatch(
      /No stub matched: send\("given"\)[^]*expected "wanted", received "given"/,
    );
    expect(run.tests['fails after a swallowed violation'].message).toContain(
      'Unexpected call: strict("cause")',
    );
    expect(run.tests['fails by itself'].message).not.toContain('may be the cause');
    expect(run.output).toContain('No stub matched: send("given")');
    expect(run.output).toContain('strict("cause")');
  });
});

test('shared stubs belong to their block, and a leak names the test and the line', () => {
  expect(failuresOf(run, 'blocks')).toEqual({
    "uses another test's mock": expect.stringMatching(
      /Leaked mock: leaked.run[^]*"makes mocks"\n {2}made at blocks.test.ts:N/,
    ),
  });
  expect(countPassed(run, 'blocks')).toBe(11);
});

test('a violation or an unfinished stub outside any test fails the file', () => {
  expect(failuresOf(run, 'outside-tests')).toEqual({
    'outside-tests.test.ts': expect.stringMatching(
      /swallowed in beforeAll[^]*Unfinished stub: strict\("unfinished"\)/,
    ),
  });
});

test('a block whose beforeAll throws is cleared', () => {
  expect(run.tests['is clean after a throwing beforeAll'].status).toBe('passed');
  expect(run.tests['is in a broken block'].status).not.toBe('passed');
  expect(run.output).toContain('beforeAll failure');
});

test('concurrent tests are kept apart', () => {
  expect(failuresOf(run, 'concurrent.test')).toEqual({
    'leaves a stub unused while another test makes that call': has(`${UNUSED}: send(10)`),
    'swallows a violation concurrently': has('Unexpected call: strict(undefined)'),
    'fails by itself concurrently': only('own failure[^]*No stub matched'),
  });
  expect(countPassed(run, 'concurrent.test')).toBe(4);
});

test('a test that goes on running does not fail the next', () => {
  expect(failuresOf(run, 'timeouts')).toEqual({
    'times out concurrently': only('timeout|timed out|STACK_TRACE_ERROR'),
    'fails and leaves work behind': only('own failure'),
  });
  expect(countPassed(run, 'timeouts')).toBe(2);
});

test('each retry starts clean, and is checked', () => {
  expect(failuresOf(run, 'retries')).toEqual({ 'fails every attempt': has(UNUSED) });
  expect(countPassed(run, 'retries')).toBe(1);
});

test('two copies of the library share their state, and check once', () => {
  expect(failuresOf(run, 'modules')).toEqual({ 'leaves a stub of a second copy unused': has(UNUSED) });
  expect(occurrences(run.tests['leaves a stub of a second copy unused'].message, UNUSED)).toBe(1);
  expect(countPassed(run, 'modules')).toBe(1);
});

test('the recipe for modules stubs top-level functions and variables', () => {
  expect(failuresOf(run, 'module-spy')).toEqual({
    'leaves a stub of a module unused': has(`${UNUSED}: mail.deliver("bo")`),
  });
  expect(countPassed(run, 'module-spy')).toBe(2);
});

test("the runner's own features", () => {
  const own = {
    jest: {
      'leaves a stub unused at done': has(UNUSED),
      'leaves a stub unused at a concurrent done': has(UNUSED),
    },
    vitest: { 'uses up the stub of its fixture': has('Too many calls') },
  };
  expect(failuresOf(run, 'features')).toEqual({
    'is expected to fail, but nothing does': expect.stringMatching(/supposed to fail|Expect test to fail/),
    'fails without throwing': only('2'),
    ...own[runner],
  });
  expect(countPassed(run, 'features')).toBe(runner === 'jest' ? 4 : 11);
});
