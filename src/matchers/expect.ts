import { checkCount } from '../core/api/counts.js';
import { subjectOf } from '../core/api/subject.js';
import { isCount } from '../core/base/count.js';
import { misuse } from '../core/base/errors.js';
import { inMode, quietly } from '../core/base/mode.js';
import { isObject, type Key } from '../core/base/values.js';
import { describeAll, describeOne, noteNamed } from '../core/engine/describe/describe.js';
import { checkExpectedValues } from '../core/engine/describe/misplaced.js';
import { Recorder } from '../core/engine/describe/recorder.js';
import { judgeCount, judgeInteractions } from '../core/engine/judge/counts.js';
import { judgeExpectations } from '../core/engine/judge/expectations.js';
import { judgeSequence } from '../core/engine/judge/sequence.js';
import { accept, reportOf, type Verdict } from '../core/engine/judge/verdict.js';
import { anyUseOf, patternOf } from '../core/matching/native-patterns.js';
import { childOf, isWithin, type Member } from '../core/model/member.js';
import type { Pattern } from '../core/model/pattern.js';
import { memberOf } from '../core/model/registry.js';
import type { ExpectMatcher } from '../core/model/runner.js';
import { otherMockMessage, unpatchedMessage } from '../core/report/misuse.js';
import { nameOf } from '../core/report/names.js';
import { print } from '../core/report/print.js';
import type { MockMatchers } from './expect-types.js';

function expectMatcher(
  name: string,
  judge: (subject: Member, args: unknown[], caller: string) => Verdict,
): ExpectMatcher {
  return function (received, ...args) {
    const caller = `${name}()`;
    const verdict = quietly(() => judge(subjectOf(`expect(…).${caller}`, received), args, caller));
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
  const member = memberOf(inMode(new Recorder(false), walk));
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
  if (member.mock.backing.noun === 'spy' && !member.original)
    throw misuse(
      unpatchedMessage((each) => each === member) ?? `${nameOf(subject)} has no method ${print(key)}.`,
    );
  const pattern = args ? patternOf(member, 'call', args) : anyUseOf(member);
  noteNamed(pattern);
  return pattern;
}

function checkSubject(subject: Member, patterns: Pattern[]): void {
  if (!patterns.some(({ member }) => isWithin(member, subject)))
    throw misuse(otherMockMessage('expect()', [subject], patterns[0]!));
}

function judgeInvocation(subject: Member, [target, ...rest]: unknown[], caller: string): Verdict {
  if (typeof target === 'string' || typeof target === 'symbol') {
    const [args, count] = isCount(rest[0]) ? [undefined, rest[0]] : rest;
    return judgeCount(describeByName(subject, target, args), checkCount(caller, count));
  }
  const count = checkCount(caller, rest[0]);
  const pattern = describeOne(caller, target, subject.value);
  checkSubject(subject, [pattern]);
  return judgeCount(pattern, count);
}

function judgeOrder(subject: Member, [block]: unknown[], caller: string): Verdict {
  const patterns = describeAll(caller, block, subject.value);
  checkSubject(subject, patterns);
  return judgeSequence(patterns);
}

function withoutArguments(judge: (subject: Member) => Verdict): Parameters<typeof expectMatcher>[1] {
  return (subject, args, caller) => {
    if (args.length > 0) throw misuse(`${caller} takes no arguments. Check each mock with its own expect().`);
    return judge(subject);
  };
}

/** What the adapters hand to `expect.extend`. */
export const expectMatchers: Record<keyof MockMatchers<void, unknown>, ExpectMatcher> = {
  toHaveInvocation: expectMatcher('toHaveInvocation', judgeInvocation),
  toHaveInvocationsInOrder: expectMatcher('toHaveInvocationsInOrder', judgeOrder),
  toHaveNoInvocations: expectMatcher(
    'toHaveNoInvocations',
    withoutArguments((subject) => judgeInteractions([subject], 'all')),
  ),
  toHaveNoMoreInvocations: expectMatcher(
    'toHaveNoMoreInvocations',
    withoutArguments((subject) => judgeInteractions([subject], 'unverified')),
  ),
  toHaveMetExpectations: expectMatcher('toHaveMetExpectations', withoutArguments(judgeExpectations)),
};
