import { allows, AT_LEAST_ONCE, type Count } from '../base/count.js';
import { misuse } from '../base/errors.js';
import { describeOne } from '../engine/describe/describe.js';
import { doubtAboutSubjects } from '../engine/judge/doubts.js';
import { searchAfter } from '../engine/judge/order.js';
import { enforce, type Verdict } from '../engine/judge/verdict.js';
import { scopeFor } from '../engine/scope/ownership.js';
import { indexAfter, interactionsWith, type Invocation } from '../model/invocation.js';
import { isWithinAny } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { visibleLog } from '../model/set-up-log.js';
import { state } from '../model/state.js';
import { otherMockMessage } from '../report/misuse.js';
import { interactionsMessage, orderMessage } from '../report/verification.js';
import { checkCount } from './counts.js';
import { subjectsOf } from './subject.js';
import type { InteractionCallback } from './verify.js';

/** Verifies interactions one after another. */
export interface InOrder {
  /** Checks that the interaction comes after those verified so far. With no count, takes the next match. */
  verify(interaction: InteractionCallback, count?: Count): void;
  /** Checks that nothing was done to these mocks after the last verified interaction. */
  verifyNoMoreInteractions(): void;
}

/**
 * Starts checking the order of interactions with these mocks. Other calls may come between them.
 * @example
 * const order = inOrder(file);
 * order.verify(() => file.open());
 * order.verify(() => file.close());
 */
export function inOrder(...mocks: object[]): InOrder {
  const subjects = subjectsOf('inOrder()', mocks);
  let cursor: Invocation | undefined;

  function judgeNext(pattern: Pattern, count: Count | undefined): Verdict {
    const search = searchAfter(subjects, pattern, cursor, count);
    return {
      pass: allows(count ?? AT_LEAST_ONCE, search.found.length),
      explain: () => orderMessage(subjects, search, cursor, count),
      missing: () => search.found.length < (count?.min ?? 1) && search,
      doubt: () => search.doubt(count?.max ?? Infinity, cursor?.order, count?.min !== 0),
      commit(): void {
        cursor = search.found.at(-1) ?? cursor;
        search.commit();
      },
    };
  }

  function judgeRest(): Verdict {
    const scope = scopeFor(subjects[0]);
    const log = visibleLog(scope);
    state.audit?.noteCount();
    const rest = interactionsWith(subjects, log.slice(indexAfter(log, cursor?.order)));
    return {
      pass: rest.length === 0,
      doubt: () => doubtAboutSubjects(scope, subjects, cursor?.order),
      explain: () => interactionsMessage(subjects, cursor ?? 'all', rest),
    };
  }

  return {
    verify(interaction: InteractionCallback, count?: Count): void {
      checkCount('verify()', count);
      const pattern = describeOne('verify()', interaction);
      if (!isWithinAny(pattern.member, subjects))
        throw misuse(otherMockMessage('inOrder()', subjects, pattern));
      enforce(() => judgeNext(pattern, count));
    },
    verifyNoMoreInteractions: (): void => enforce(judgeRest),
  };
}
