import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { plain } from '../support/failures';
import { blocksOf } from '../support/manual';
import { failuresOf, Project, runner, SLOW, type Run } from '../support/project';

const HEADLINES = {
  'an unused stub': 'VerificationError: Stub never used: gateway.charge("card-1", any(Number))',
  'a hidden stub': 'It is hidden by a later stub',
  'an unfinished sequence': 'VerificationError: Stub used too few times',
  'two problems': 'VerificationError: 2 problems with mocks',
  'too many calls': 'UnexpectedCallError: Too many calls',
  'an unexpected call': 'argument 2: expected 40, received 41',
  'a swallowed violation': 'A declined card needs no refund.',
  'an unstubbed read': 'Unstubbed read on a strict mock: gateway.isLive',
  'a near miss in a failed test': 'No stub matched: gateway.charge("card-1", 4)',
  'a wrong argument': 'argument 1.lines[0].price: expected 5, received 4',
  'an unwanted call': 'Expected no call: gateway.refund(any())',
  'a wrong count': 'VerificationError: Expected exactly 2 calls',
  'a wrong order': 'It happened before that',
  'an unverified call': 'Expected no unverified interaction with gateway',
  'a call that never comes': 'Waited 10 ms.',
  'a blocked action': 'blocked by "charge"',
  'a leaked mock': 'It belongs to another test: "keeps a mock"',
  'awkward arguments': 'Closest call: gateway.receipt([null, 1n, [revoked proxy], [Circular]])',
  'an unfinished stub': 'MisuseError: Unfinished stub',
  'no mock': 'toHaveInvocation() needs a mock',
  'an inverted count': 'MisuseError: times(3, 1) has its minimum above its maximum',
  'a member used as a string': 'MisuseError: gateway.currency is used as a number or a string',
  'an empty captor': 'MisuseError: The captor has captured nothing',
  'a frozen object': 'MisuseError: spy() cannot patch',
  'an error that the code caught': 'bank.charge("card-1", 40) threw Error("timeout")',
  'a missing await': 'The call came after the assertion',
  'a result that is not there': 'had no stub and gave undefined',
};

const ESCAPE = '\u001b[';
// In a worker, from which the errors have to travel.
const IN_WORKER = { jest: { maxWorkers: 2, workerIdleMemoryLimit: '1GB' } };

let project: Project;
let run: Run;
beforeAll(async () => {
  project = new Project('gallery');
  run = await project.run(IN_WORKER);
}, SLOW);
afterAll(() => project.remove());

/** What the terminal shows for one test. */
function reportOf(title: string) {
  const [failures] = run.output.split('\nTest Suites:');
  const reports = failures.split(runner === 'jest' ? /^ {2}● /m : /^ FAIL +gallery.test.ts > /m);
  return reports.find((report) => report.startsWith(`${title}\n`))!;
}

/** The line that the fixture marks for a test's code frame, as `file:line`. */
function markedLine(title: string) {
  const linesOf = (file) => readFileSync(project.path(file), 'utf8').split('\n');
  const lines = linesOf('gallery.test.ts');
  const start = lines.findIndex((line) => line.startsWith(`test('${title}'`));
  const marked = lines.findIndex((line, index) => index > start && line.includes('// frame'));
  const place = /frame at (\w+)/.exec(lines[marked])?.[1];
  return place
    ? `checkout.ts:${linesOf('checkout.ts').findIndex((line) => line.endsWith(place)) + 1}`
    : `gallery.test.ts:${marked + 1}`;
}

test('each of them fails', () => {
  expect(Object.keys(failuresOf(run))).toEqual(Object.keys(HEADLINES));
});

test.each(Object.entries(HEADLINES))(
  "%s: said once, on one screen, at the user's line",
  (title, headline) => {
    const report = reportOf(title);
    expect(report.split(headline)).toHaveLength(2);
    expect(run.tests[title].message.split(headline)).toHaveLength(2);

    const place = markedLine(title);
    expect(/([\w.]+:\d+):\d+/.exec(report)![1]).toBe(place);
    expect(report).toMatch(new RegExp(`\\b${place.split(':')[1]} ?\\|.*\\n *\\| *\\^`));
    expect(report).not.toContain('node_modules');
    expect(report.split('\n').length).toBeLessThan(45);
    expect(failuresOf(run)[title]).not.toMatch(/^(?! +at ).{121}/m);
  },
);

test('the manual shows real reports', () => {
  const reports = Object.values(failuresOf(run)).join('\n');
  const shown = blocksOf('docs/failures.md', 'text').map((report) => plain(report).trimEnd());
  expect(shown.length).toBeGreaterThan(5);
  for (const report of shown)
    expect(reports.replaceAll('gallery.test.ts', 'checkout.test.ts')).toContain(report);
});

test(
  'a diff has colours only when the runner has them',
  async () => {
    expect(run.output).not.toContain(ESCAPE);
    const { output } = await project.run({ env: { NO_COLOR: undefined, FORCE_COLOR: '1' } });
    expect(output).toContain(`expected ${ESCAPE}32m5`);
    expect(output).toContain(`received ${ESCAPE}31m4`);
  },
  SLOW,
);
