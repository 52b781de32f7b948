import type { Site } from '../base/location.js';
import { anyUseOf } from '../matching/native-patterns.js';
import { pathTo } from '../matching/path.js';
import { backingOf } from '../model/backing.js';
import type { Doubt, Reason } from '../model/doubt.js';
import { Expectation, type Meant } from '../model/expectation.js';
import type { Invocation } from '../model/invocation.js';
import { Member, rootOf, topOf } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { Scope } from '../model/scope.js';
import { unseenSetUpOf } from '../model/set-up-log.js';
import { currentScope } from '../model/state.js';
import { nameOf } from './names.js';
import { asCode, indent, invocationEntry, lines, list, placeLine } from './phrases.js';
import { cut, printList } from './print.js';

/** The mock as the test would pass it to a function of ours. */
function holderName({ member }: Invocation): string {
  const top = topOf(member);
  return nameOf(backingOf(top).isImported?.(top) ? top : rootOf(member));
}

const inclusion = (call: Invocation): string => `includeSetupInvocations(${holderName(call)})`;

/** The pattern with one more argument at the call that lacks it. */
function withFurther(pattern: Pattern, call: Invocation, further: string): string {
  const link = pathTo(pattern, call)?.find(({ via, link }) => via && link.args.length > via.args.length);
  const short = call.args.length > pattern.args.length ? pattern : (link?.via ?? pattern);
  return `${nameOf(short.member)}(${[printList(short.args), further].filter(Boolean).join(', ')})`;
}

function furtherArgumentAdvice({ call, pattern = anyUseOf(call.member) }: Doubt): string {
  return lines(
    `To include it, write ${withFurther(pattern, call, 'anyArgs()')}.`,
    `To leave it out, write ${withFurther(pattern, call, 'undefined')}.`,
  );
}

/** For each reason: what is odd about the call, and the lines that would settle it. */
const WORDING: Record<Reason, [string, (doubt: Doubt) => string]> = {
  unattributed: [
    'A call came while tests ran concurrently, and belongs to none of them:',
    () =>
      'Run these tests one after another, or start the worker or server that made the call inside the test.',
  ],
  'set-up': [
    "The set-up did this before the test began, so it is not in the test's log:",
    ({ call }) =>
      `To check it, start the test with ${inclusion(call)}.\nIf it is of no interest, end the set-up with clearInvocations(${holderName(call)}).`,
  ],
  included: [
    'The set-up did this, and the test has included that in its log:',
    () => 'To forbid only later calls, remove includeSetupInvocations().',
  ],
  'further argument': ['This call differs only by a further argument:', furtherArgumentAdvice],
  'same code': [
    'A call differs from it only in functions with the same code, such as two closures from one line:',
    () => 'Match the data with any(Class, part) or containing(part), or the very object with same().',
  ],
  'not copied': [
    'The check depends on a part of this call that was too large to copy, and may have changed since:',
    () => 'Put same() or any() in the place of the large part, or stub the call before the code runs.',
  ],
  'same type': [
    'This call went to another mock of the same type, where the real code may have used the same object:',
    ({ call }) =>
      `To check it, describe the whole chain: ${asCode(call)}.\nTo make it one mock, stub the call that gave the other: .thenReturn(${holderName(call)}).`,
  ],
  'default export': [
    'The module has this name both as an export and on its default export. In CommonJS the two are one, so this call counts:',
    () => "Import it as the code does, or give mockModule() the original or the module's type.",
  ],
  ambiguous: [
    'This is either a call of a method, or the bind() that every function has:',
    ({ call }) =>
      `If it is a method, stub it: when(${nameOf(call.member)}).\nIf not, stub the function: when(${nameOf(call.member.parent!)}).`,
  ],
  'call of a member': [
    'That seems to be an object, since one of its members was called:',
    ({ pattern }) =>
      `To check the members, use verifyNoInteractions(${nameOf(pattern!.member)}).\nIf it is a function, say so: when(${nameOf(pattern!.member)}).anyTimes().`,
  ],
};

export function doubtMessage(doubt: Doubt): string {
  const { reason, call, pattern } = doubt;
  const [finding, advice] = WORDING[reason];
  return lines(
    pattern
      ? `Cannot tell ${reason === 'not copied' ? 'whether this' : 'that this never'} happened: ${asCode(pattern, 64)}`
      : `Cannot tell that there was no interaction with ${holderName(call)}.`,
    finding,
    indent(invocationEntry(call)),
    advice(doubt),
  );
}

/** Refuses a negative check of a member that the code cannot have reached. Nothing if it can have. */
export function unreachableMessage(scope: Scope, member: Member): string | undefined {
  const reason = backingOf(member).whyUnreachable?.(scope, member);
  return (
    reason && `This check of ${nameOf(member)} cannot fail, since the code cannot have reached it.\n${reason}`
  );
}

export function swallowedMessage(text: string): string {
  return lines(
    'The code caught this error of a mock and went on, so the test may have passed by accident:',
    indent(text),
  );
}

/** Why a stub's upper bound has counted a call that the stub did not answer. */
export function meantNote(pattern: Pattern, { call, reason }: Meant): string {
  const [finding, advice] = reason === 'match' ? OVERRIDDEN : WORDING[reason];
  return lines(finding, indent(invocationEntry(call)), advice({ reason: reason as Reason, call, pattern }));
}

const OVERRIDDEN: (typeof WORDING)[Reason] = [
  'A later stub matches this call too, but lifts the limit only if it is at least as specific:',
  () => 'To allow the call, give the later stub exact values, or remove the limit.',
];

export function lateCallMessage(call: Invocation): string {
  return lines(
    `A call came just after the test's body had ended: ${asCode(call, 56)}`,
    placeLine('at', call.details?.site),
    'A check of the test had already passed without it. Is an await missing?',
  );
}

export function afterTestMessage(
  call: Invocation,
  ban: Expectation,
  test: string,
  site: Site | undefined,
): string {
  return lines(
    `Forbidden ${call.kind} after its test had ended: ${asCode(call, 60)}`,
    placeLine('at', site),
    `The test "${cut(test, 200)}" forbids it: ${asCode(ban.pattern, 60)}`,
    placeLine('declared at', ban.site),
    'Is an await missing?',
  );
}

export function lostSetUpMessage(member: Member, site: Site | undefined): string {
  return lines(
    `${nameOf(rootOf(member))} has lost a stub or a replacement, which ended with an earlier test file.`,
    placeLine('declared at', site),
    'These files share their modules, so a helper runs only once.',
    'Export a function that does the set-up, and call that in each file.',
  );
}

/** For a check that has failed for lack of an invocation: those of the set-up that `isMeant` picks, and the fix. */
export function setUpNote(isMeant: (call: Invocation) => boolean, isForStub = false): string | undefined {
  const calls = unseenSetUpOf(currentScope()).filter(isMeant);
  const [first] = calls;
  return (
    first &&
    lines(
      list(
        "The set-up did this before the test began, so it is not in the test's log:",
        calls,
        invocationEntry,
      ),
      isForStub
        ? `A stub answers only later calls. Declare it before that call, or check the call after ${inclusion(first)}.`
        : `To check it, start the test with ${inclusion(first)}.`,
    )
  );
}
