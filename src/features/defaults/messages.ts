import type { Site } from '../../core/base/location.js';
import type { Invocation } from '../../core/model/invocation.js';
import type { Member } from '../../core/model/member.js';
import type { Scope } from '../../core/model/scope.js';
import { nameOf, optionHint } from '../../core/report/names.js';
import { asCode, lines, paragraphs, placeLine } from '../../core/report/phrases.js';
import { formatNumber } from '../../core/report/print.js';

export function unresolvedMessage(member: Member, cause: string): string {
  return `defaults cannot know the type of ${nameOf(member)}: ${cause}.\nFix that, or stub it, or give the answer with the values or fallback option.`;
}

export function unclearOverloadMessage(call: Invocation): string {
  return `defaults cannot tell from the arguments which overload is meant, and their results differ:\n  ${asCode(call)}\nStub it: when(${nameOf(call.member)}).thenReturn(value).`;
}

export function unknownTypeMessage(defaults: true | 'deep', subject: string, cause: string): string {
  const whose = subject === 'the mock' ? "the mock's type" : `the type of ${subject}`;
  const advice =
    subject === 'the mock'
      ? 'Give the answers with the values or fallback option instead.'
      : 'Pass its value in the option given.';
  return `defaults: ${defaults === true ? 'true' : "'deep'"} cannot know ${whose}: ${cause}.\n${advice}`;
}

export function compilerNote(compilerTime: number, { timedOut }: Scope, reported: string[]): string | false {
  const isLate = timedOut || reported.some((message) => /timed out|timeout/i.test(message));
  return (
    isLate &&
    compilerTime >= 100 &&
    `The compiler took ${formatNumber(Math.round(compilerTime))} ms of this test's time, to read a type for defaults.\nThe answer is cached now, so run the test again.`
  );
}

export function bareReadMessage(
  member: Member,
  site: Site | undefined,
  example: string,
  isInSetUp: boolean,
): string {
  const name = nameOf(member);
  const advice =
    isInSetUp && member.depth === 1
      ? `No test had begun, so give it in the mock's options: { values: { ${String(member.key)}: ${example} } }`
      : `Stub it: when(() => ${name}).thenReturn(${example})`;
  return paragraphs(
    lines(`The code read data that nobody gave: ${name}`, placeLine('at', site)),
    lines('It got a mock in place of a value, and a mock is truthy.', advice),
    optionHint(member),
  );
}

export function neverMessage(member: Member): string {
  return `${nameOf(member)} is typed never, so its mock throws.\nFor an error of your own, write when(${nameOf(member)}).thenThrow(error).`;
}
