import { formatSite, type Site } from '../base/location.js';
import { pathTo } from '../matching/path.js';
import type { Doubt, Reason } from '../model/doubt.js';
import type { Invocation } from '../model/invocation.js';
import { rootOf } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { unseenSetUpOf } from '../model/scope.js';
import { currentScope } from '../model/state.js';
import { nameOf } from './names.js';
import { asCode, indent, invocationEntry, lines, list } from './phrases.js';
import { printList } from './print.js';

/** The mock as the test would pass it to a function of ours. */
function holderName({ member }: Invocation): string {
  const root = rootOf(member);
  let top = member;
  while (top.depth > 1) top = top.parent!;
  return nameOf(root.mock.isModule ? top : root);
}

const inclusion = (call: Invocation): string => `includeSetupInvocations(${holderName(call)})`;

/** The pattern with one more argument at the call that lacks it. */
function withFurther(pattern: Pattern, call: Invocation, further: string): string {
  const link = pathTo(pattern, call)?.find(({ via, link }) => via && link.args.length > via.args.length);
  const short = call.args.length > pattern.args.length ? pattern : (link?.via ?? pattern);
  return `${nameOf(short.member)}(${[printList(short.args), further].filter(Boolean).join(', ')})`;
}

function furtherArgumentAdvice({ call, pattern }: Doubt): string {
  if (!pattern!.rules.refusesVacuousChecks)
    return `To include it, add ${call.member.mock.dialect.anyArgument} for each further argument. If it is meant to differ, use the native verify() and end with undefined.`;
  return lines(
    `To include it, write ${withFurther(pattern!, call, 'anyArgs()')}.`,
    `To leave it out, write ${withFurther(pattern!, call, 'undefined')}.`,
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
  'only wildcards': [
    'The check has only wildcards, and this call has a further argument:',
    furtherArgumentAdvice,
  ],
  'further argument': ['This call differs only by a further argument:', furtherArgumentAdvice],
  'like functions': [
    'A call differs from it only in the identity of like functions, such as two closures from one line:',
    () => 'Match the data with any(Class, part) or containing(part), or the very object with same().',
  ],
  'not copied': [
    'This call differs only in a part that was too large to copy, and may have changed since:',
    () =>
      'Forbid it before the code runs, with when(…).never(), or put any() in the place of the large part.',
  ],
  'changed argument': [
    'This call matched when it was made, but this entry compares an argument as it is now:',
    () => 'The native verify() judges it as it was at the call.',
  ],
  'same type': [
    'This call went to another mock of the same type, where the real code may have used the same object:',
    ({ call }) =>
      `To check it, describe the whole chain: ${asCode(call)}.\nTo make it one mock, stub the call that gave the other: .thenReturn(${holderName(call)}).`,
  ],
  'same class': [
    "This call went to a mock that is an instance of that class only by its type, so the class's prototype does not stand for it:",
    ({ call }) => `To check it, describe it as it was made: ${asCode(call)}.`,
  ],
  'default export': [
    'This call went to the member of that name on the other side of the default export. In a CommonJS module, the two are one:',
    () => "Import it as the code does, or give mockModule() the original or the module's type.",
  ],
  ambiguous: [
    'This is either a call of a method, or the bind() that every function has:',
    ({ call }) =>
      `If it is a method, stub it: when(${nameOf(call.member)}).\nIf not, stub the function: when(${nameOf(call.member.parent!)}).`,
  ],
  'held mock': [
    'A function mock that it holds as a value was called:',
    () => 'Check that mock itself, or stub the member in place of giving it a value.',
  ],
  'overridden ban': [
    'A later stub took this call, and it cannot be told which of the two is the narrower:',
    () =>
      'To keep the ban, declare it last. To lift it, give the later stub exact values, or remove the ban.',
  ],
};

export function doubtMessage(doubt: Doubt): string {
  const { reason, call, pattern } = doubt;
  const [finding, advice] = WORDING[reason];
  return lines(
    pattern
      ? `Cannot tell that this never happened: ${asCode(pattern, 64)}`
      : `Cannot tell that there was no interaction with ${holderName(call)}.`,
    finding,
    indent(invocationEntry(call)),
    advice(doubt),
  );
}

export function swallowedMessage(text: string): string {
  return lines(
    'The code caught this error of a mock and went on, so the test may have passed by accident:',
    indent(text),
  );
}

export function inconclusiveWarning(text: string, site: Site | undefined): string {
  const place = formatSite(site);
  return lines(`Inconclusive${place ? ` at ${place}` : ''}.`, text);
}

/** For a check that has failed for lack of an invocation: those of the set-up that `isMeant` picks, and the mend. */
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
