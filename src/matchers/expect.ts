import { checkCount } from '../core/api/counts.js';
import { findSubject, subjectOf } from '../core/api/subject.js';
import { isCount } from '../core/base/count.js';
import { misuse } from '../core/base/errors.js';
import { quietly } from '../core/base/mode.js';
import { isObject, type Key } from '../core/base/values.js';
import { describeAll, describeOne, noteNamed } from '../core/engine/describe/describe.js';
import { checkExpectedValues } from '../core/engine/describe/misplaced.js';
import { Recorder, recordWith } from '../core/engine/describe/recorder.js';
import { judgeExpectations } from '../core/engine/judge/check.js';
import { judgeCount, judgeInteractions } from '../core/engine/judge/counts.js';
import { judgeSequence } from '../core/engine/judge/order.js';
import { accept, reportOf, type Verdict } from '../core/engine/judge/verdict.js';
import { anyUseOf, patternOf } from '../core/matching/native-patterns.js';
import { childOf, isWithin, type Member } from '../core/model/member.js';
import type { Pattern } from '../core/model/pattern.js';
import { memberOf } from '../core/model/registry.js';
import type { ExpectMatcher } from '../core/model/runner.js';
import { visibleLog } from '../core/model/set-up-log.js';
import { currentScope } from '../core/model/state.js';
import { otherMockMessage, unwatchedMessage } from '../core/report/misuse.js';
import { nameOf } from '../core/report/names.js';
import { print } from '../core/report/print.js';
import { refusingRunnerCalls } from '../features/runner-mocks/call-order.js';
import { RunnerMocksSubject } from '../features/runner-mocks/subject.js';
import type { MockMatchers } from './expect-types.js';

/** What was given to `expect`. For the runner's own mocks, `member` is their stand-in. */
interface Subject {
  member: Member;
  runnerMocks?: RunnerMocksSubject;
}

type Judge = (subject: Subject, args: unknown[], caller: string) => Verdict;

function subjectFor(caller: string, received: unknown): Subject {
  const runnerMocks =
    isObject(received) && !findSubject(received) ? new RunnerMocksSubject(received) : undefined;
  return runnerMocks?.holdsAny()
    ? { member: runnerMocks.standIn, runnerMocks }
    : { member: subjectOf(`expect(…).${caller}`, received) };
}

function expectMatcher(name: string, judge: Judge): ExpectMatcher {
  return function (received, ...args) {
    const caller = `${name}()`;
    const verdict = quietly(() => judge(subjectFor(caller, received), args, caller));
    const { pass } = verdict;
    if (pass === Boolean(this.isNot)) {
      const { text, sides } = reportOf(verdict);
      return { pass, message: () => text, ...sides };
    }
    accept(verdict);
    return { pass, message: () => quietly(() => verdict.explain()) };
  };
}

/** A name with dots is a path, as `invocationsOf` writes it, unless the mock has a member of that very name. */
function memberNamed(subject: Member, key: Key): Member {
  if (typeof key === 'symbol' || !/[.(]/.test(key) || subject.children?.has(key))
    return childOf(subject, key);
  if (key.includes('('))
    throw misuse(`toHaveInvocation() takes a name, but got ${print(key)}. Describe a call with a callback.`);
  const steps = key.split('.');
  const walk = (): unknown =>
    steps.reduce<unknown>(
      (holder, step) => (isObject(holder) ? Reflect.get(holder, step) : undefined),
      subject.value,
    );
  // As in a callback, since a property on the way may hold another mock.
  const member = memberOf(recordWith(new Recorder(false), walk));
  if (!member)
    throw misuse(`${print(key)} leads to no mock on ${nameOf(subject)}, so its calls are not logged.`);
  return member;
}

function describeByName(subject: Member, key: Key, args: unknown): Pattern {
  if (args !== undefined && !Array.isArray(args)) {
    throw misuse(`toHaveInvocation() takes the arguments as an array, but got ${print(args)}.`);
  }
  const member = memberNamed(subject, key);
  checkExpectedValues(args ?? []);
  // A spy watches a global that is behind a getter only once that has been read.
  if (subject.value === globalThis) quietly(() => void Reflect.get(globalThis, key));
  if (member.mock.noun === 'spy' && !member.original)
    throw misuse(
      unwatchedMessage((each) => each === member) ?? `${nameOf(subject)} has no method ${print(key)}.`,
    );
  const pattern = args ? patternOf(member, 'call', args) : anyUseOf(member);
  noteNamed(pattern);
  return pattern;
}

function checkSubject(subject: Member, patterns: Pattern[]): void {
  if (!patterns.some(({ member }) => isWithin(member, subject)))
    throw misuse(otherMockMessage('expect()', [subject], patterns[0]!));
}

const USE_THE_PARAMETER =
  "so that the runner's mock is not called:\n  expect(repo).toHaveInvocation((r) => r.save(user)).";

/** Runs a callback that describes calls. A mock of the runner that it called by its own name would be passed over. */
function describeSafely<T>(
  caller: string,
  { runnerMocks }: Subject,
  callback: unknown,
  describe: () => T,
): T {
  if (runnerMocks && typeof callback === 'function' && callback.length === 0 && !memberOf(callback))
    throw misuse(`The callback of ${caller} must use its parameter, ${USE_THE_PARAMETER}`);
  return refusingRunnerCalls(
    describe,
    () =>
      `The callback of ${caller} has called a mock of the runner.\nPass that to expect(), in an object if there are several, and use the callback's parameter.`,
  );
}

function judgeInvocation(subject: Subject, [target, ...rest]: unknown[], caller: string): Verdict {
  const { member, runnerMocks } = subject;
  const isByName = typeof target === 'string' || typeof target === 'symbol';
  const [args, count] = isByName && !isCount(rest[0]) ? rest : [undefined, rest[0]];
  const checked = checkCount(caller, count);
  const describe = (): Pattern =>
    isByName ? describeByName(member, target, args) : describeOne(caller, target, member.value);
  const pattern = runnerMocks ? describeSafely(caller, subject, target, describe) : describe();
  if (!isByName) checkSubject(member, [pattern]);
  if (!runnerMocks) return judgeCount(pattern, checked);
  return judgeCount(asRunnerCall(pattern), checked, runnerMocks.logFor([pattern]));
}

/** The runners count a construction among a mock's calls. */
function asRunnerCall(pattern: Pattern): Pattern {
  return pattern.kind === 'call' ? { ...pattern, anyUse: true } : pattern;
}

function judgeOrder(subject: Subject, [block]: unknown[], caller: string): Verdict {
  const { member, runnerMocks } = subject;
  const patterns = describeSafely(caller, subject, block, () => describeAll(caller, block, member.value));
  checkSubject(member, patterns);
  if (!runnerMocks) return judgeSequence(patterns);
  return judgeSequence(
    patterns.map((each) => (each.member.mock === member.mock ? asRunnerCall(each) : each)),
    runnerMocks.logFor(patterns),
  );
}

function judgeNoInvocations({ member, runnerMocks }: Subject): Verdict {
  if (!runnerMocks) return judgeInteractions([member], 'all');
  runnerMocks.searchAll();
  return judgeInteractions([member, ...runnerMocks.ours], 'all', [
    ...runnerMocks.logFor([]),
    ...visibleLog(currentScope()),
  ]);
}

function withoutArguments(judge: (subject: Subject, caller: string) => Verdict): Judge {
  return (subject, args, caller) => {
    if (args.length > 0) throw misuse(`${caller} takes no arguments. Check each mock with its own expect().`);
    return judge(subject, caller);
  };
}

function onlyForOurs(judge: (subject: Member) => Verdict): Judge {
  return withoutArguments(({ member, runnerMocks }, caller) => {
    if (runnerMocks)
      throw misuse(
        `${caller} needs a mock of mockwright.\nThe runner's own mocks do not tell what was stubbed or verified.`,
      );
    return judge(member);
  });
}

/** What the adapters hand to `expect.extend`. */
export const expectMatchers: Record<keyof MockMatchers<void, unknown>, ExpectMatcher> = {
  toHaveInvocation: expectMatcher('toHaveInvocation', judgeInvocation),
  toHaveInvocationsInOrder: expectMatcher('toHaveInvocationsInOrder', judgeOrder),
  toHaveNoInvocations: expectMatcher('toHaveNoInvocations', withoutArguments(judgeNoInvocations)),
  toHaveNoMoreInvocations: expectMatcher(
    'toHaveNoMoreInvocations',
    onlyForOurs((subject) => judgeInteractions([subject], 'unverified')),
  ),
  toHaveMetExpectations: expectMatcher('toHaveMetExpectations', onlyForOurs(judgeExpectations)),
};
