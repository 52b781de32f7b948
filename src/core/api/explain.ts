import { quietly } from '../base/mode.js';
import type { Expectation } from '../model/expectation.js';
import { Invocation } from '../model/invocation.js';
import { type Interaction, isWithinAny } from '../model/member.js';
import { scopesAround } from '../model/scope.js';
import { visibleLog } from '../model/set-up-log.js';
import { currentScope } from '../model/state.js';
import {
  codeOf,
  entryOf,
  expectationEntry,
  indent,
  invocationEntry,
  lines,
  paragraphs,
  plural,
} from '../report/phrases.js';
import { formatNumber } from '../report/print.js';
import { outcomeText } from '../report/what-happened.js';
import { findSubject, subjectOf } from './subject.js';

/** More calls than this are a loop. */
const MOST_CALLS = 200;

function stubEntry({ pattern, site, uses }: Expectation): string {
  return entryOf(
    (printOne) => codeOf(pattern, printOne),
    uses === 0 ? '  unused' : `  used ${plural(uses, 'time')}`,
    site,
  );
}

function callEntry(call: Invocation): string {
  const stub = call.answeredBy as Expectation | undefined;
  const outcome = call.status === 'lookup' ? ' → a mock' : outcomeText(call);
  return lines(invocationEntry(call, outcome), stub && `  answered by ${expectationEntry(stub)}`);
}

function section(heading: string, entries: string[]): string {
  return entries.length > 0 ? lines(`${heading}:`, ...entries.map(indent)) : `No ${heading.toLowerCase()}.`;
}

/**
 * Lists the stubs and calls of these mocks, or of all that the test has used, for debugging. It does not affect the test.
 * @example console.log(explain(repo));
 */
export function explain(...mocks: object[]): string {
  const subjects = mocks.map((value) => findSubject(value) ?? subjectOf('explain()', value));
  const isMeant = ({ member }: Interaction): boolean =>
    subjects.length === 0 || isWithinAny(member, subjects);
  return quietly(() => {
    const scope = currentScope();
    const stubs = scopesAround(scope)
      .reverse()
      .flatMap(({ stubs }) => stubs.expectations);
    const calls = visibleLog(scope).filter((call) => call.status !== 'incidental' && isMeant(call));
    return paragraphs(
      section('Stubs', stubs.filter((stub) => !stub.isWithdrawn() && isMeant(stub.pattern)).map(stubEntry)),
      section('Calls', calls.slice(0, MOST_CALLS).map(callEntry)),
      calls.length > MOST_CALLS && `… and ${formatNumber(calls.length - MOST_CALLS)} more`,
    );
  });
}
