import { misuse } from '../errors.js';
import { interactionsWith, isInteractionWith, type Invocation } from '../invocation/invocation.js';
import { allows, AT_LEAST_ONCE, checkCount, type Count } from '../matching/count.js';
import { describeOne } from '../matching/describe.js';
import type { Pattern } from '../matching/pattern.js';
import { otherMockMessage } from '../messages/misuse.js';
import { interactionsMessage, orderMessage } from '../messages/verification.js';
import { isWithinAny, type Member } from '../mock/member.js';
import { scopeOfSubjects, subjectsOf } from '../mock/subject.js';
import { scopeFor } from '../scope/ownership.js';
import { Search } from './search.js';
import { enforce, type Verdict } from './verdict.js';
import type { Interaction } from './verify.js';

/** Verifies interactions one after another. */
export interface InOrder {
  /** Checks that the interaction comes after those verified so far. With no count, takes the next match. */
  verify(interaction: Interaction, count?: Count): void;
  /** Checks that nothing was done to these mocks after the last verified interaction. */
  verifyNoMoreInteractions(): void;
}

function indexAfter(log: Invocation[], cursor: Invocation | undefined): number {
  let [low, high] = [0, cursor ? log.length : 0];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (log[middle]!.order <= cursor!.order) low = middle + 1;
    else high = middle;
  }
  return low;
}

function breaksRun(subjects: Member[], search: Search, invocation: Invocation): boolean {
  if (invocation.kind === 'read' && search.pattern.kind !== 'read') return false;
  return isInteractionWith(subjects, invocation) && !search.leadsUp(invocation);
}

/** Finds the next match; or for a count, the first unbroken run if it is exactly that long, or else all. */
export function searchAfter(
  subjects: Member[],
  pattern: Pattern,
  cursor: Invocation | undefined,
  count?: Count,
): Search {
  const search = new Search(scopeFor(pattern.member), pattern);
  const {
    found,
    scope: { log },
  } = search;
  let isInFirstRun = count !== undefined && count.min === count.max;
  for (let index = indexAfter(log, cursor); index < log.length; index++) {
    if (search.take(log[index]!)) {
      if (!count) break;
    } else if (isInFirstRun && found.length > 0 && breaksRun(subjects, search, log[index]!)) {
      if (found.length === count!.min) break;
      isInFirstRun = false;
    }
  }
  return search;
}

/**
 * Starts checking the order of interactions with these mocks. Gaps between them are fine.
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
      commit(): void {
        cursor = search.found.at(-1) ?? cursor;
        search.commit();
      },
    };
  }

  function judgeRest(): Verdict {
    const { log } = scopeOfSubjects(subjects);
    const rest = interactionsWith(subjects, log.slice(indexAfter(log, cursor)));
    return { pass: rest.length === 0, explain: () => interactionsMessage(subjects, cursor ?? 'all', rest) };
  }

  return {
    verify(interaction: Interaction, count?: Count): void {
      checkCount('verify()', count);
      const pattern = describeOne('verify()', interaction);
      if (!isWithinAny(pattern.member, subjects))
        throw misuse(otherMockMessage('inOrder()', subjects, pattern));
      enforce(() => judgeNext(pattern, count));
    },
    verifyNoMoreInteractions: (): void => enforce(judgeRest),
  };
}
