import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { failuresOf, Project, SLOW, type Run } from '../support/project';

const project = new Project('diagnosis');
let run: Run;
beforeAll(async () => void (run = await project.run()), SLOW);
afterAll(() => project.remove());

test.each([
  [
    'uses the result of an unstubbed call',
    /TypeError[^]*tax.rateFor\("GB"\) had no stub and gave undefined\n +at shop.ts:N\n +Stub it: when\(\(\) => tax.rateFor\("GB"\)\).thenReturn\(value\)/,
  ],
  ['does so with ts-mockito', /gave null[^]*Stub it: when\(tax.rateFor\("GB"\)\).thenReturn\(value\)/],
  ['does so with mock-extended', /Stub it: tax.rateFor.calledWith\("GB"\).mockReturnValue\(value\)/],
  [
    'lacks an await',
    /The call came after the assertion: mailer.send\("ada"\)\n +at shop.ts:N\n +Is an await missing/,
  ],
  ['takes a mock for true', /Read, but never called or stubbed.*\n +user.isAdmin +\(shop.ts:N\)/],
  ['swallows an error of ours', /may be the cause[^]*when\(\(\) => user.id\)/],
  [
    'fails a plain expect',
    /last invocations:\n +mailer.send\("ada"\) → undefined \(no stub\) +\(shop.ts:N\)/,
  ],
])('a test that %s is told so', (title, note) => {
  expect(failuresOf(run)[title]).toMatch(note);
});

test.each(['fails with no invocation', 'never gets the call'])('a test that %s gets no note', (title) => {
  expect(failuresOf(run)[title]).not.toMatch(/may be the cause|last invocations/);
});

test.each([
  ['misses a stub narrowly', /expected "--tenant", received "--tenant-id"/, /Stub it|log\./],
  ['leaves a stub unused beside a near miss', /Closest call/, /anyTimes/],
  ['misses a stub of a strict mock, and swallows that', /Closest stub/, /never used|stub it/],
  [
    'calls another method than it has stubbed',
    /blog.commentAuthor[^]*went unused: blog.postAuthor/,
    /Stub it/,
  ],
  ['verifies the call that missed', /expected "a", received "b"/, /received "b"[^]*received "b"/],
  [
    'changes an argument after the call',
    /received "Bo"\n +Argument 1 changed after the call/,
    /last invocations/,
  ],
  ['gets a promised value', /repo.load\(\) → fulfilled with \{ id: 7 \}/, /\[Promise\]/],
  ['passes big values', /argument 1.last:\n +expected \["z+…"\]\n +received "x+…"/, /^(?! +at ).{111}/m],
  [
    'walks a chain',
    /invocations:\n +db.table\("users"\).where\("a"\).limit\(1\).first\(\) → 1/,
    /db.table[^]*db.table/,
  ],
  [
    'passes a promise for a value',
    /argument 1.id: expected 1, received \[Promise\]\n.*Is an await missing/,
    /last invocations/,
  ],
  [
    'calls another method than its set-up has stubbed',
    /got instead:\n +blog.commentAuthor/,
    /lenient|anyTimes/,
  ],
  [
    'calls another method of a strict mock, and swallows that',
    /Stubs of blog:\n +blog.postAuthor/,
    /stub it|postAuthor[^]*postAuthor/,
  ],
  ['calls another method, and so fails a verification', /went unused: blog.postAuthor/, /Stub it/],
  ['calls the stubbed method on another mock', /Another mock got this call: replica.count/, /anyTimes/],
  ['misses a stub that it has used before', /expected 1, received 2/, /Stub it|log\.info/],
  ['logs before and after a call with no stub', /Stub it: when\(\(\) => blog.author\(1\)\)/, /log\.info/],
  [
    'changes one of several arguments',
    /"Ada" \}\) \[changed after the call\]/,
    /changed after[^]*changed after/,
  ],
  ['has a promise inside a result', /Is an await missing/, /last invocations/],
  ['makes two calls in the wrong order', /It happened before that/, /Nothing followed/],
  ['logs at another level, among many calls', /another member of log:\n +log.info/, /log.debug/],
])('the report of a test that %s has the clue, and no noise', (title, clue, noise) => {
  expect(failuresOf(run)[title]).toMatch(clue);
  expect(failuresOf(run)[title]).not.toMatch(noise);
});

test('the runner prints no diff of its own beside the difference', () => {
  expect(failuresOf(run)['passes another value']).toContain('argument 1: expected "left", received "right"');
  expect(run.output).not.toMatch(/argument 1: "left"/);
});
