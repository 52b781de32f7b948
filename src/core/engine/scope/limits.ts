import type { Invocation } from '../../model/invocation.js';
import type { Member } from '../../model/member.js';
import type { Scope, Strain } from '../../model/scope.js';
import { DEFAULT_SETTINGS } from '../../model/settings.js';
import { platform, state } from '../../model/state.js';
import { conversionLoopMessage, limitMessage, type Limit } from '../../report/violations.js';
import { violation } from './violation.js';

// A test cannot time out in a loop that never yields, so the mocks have to end it.

/** Ends `while (node) node = node.next` on a mock, whose members go on for ever. */
const MAX_DEPTH = 500;
/** Copied arguments would exhaust memory long before `maxInvocations`, so their weight is limited too. */
const WEIGHT_PER_INVOCATION = 16;
/** The weight of a member with its proxy and its ledger. */
export const MEMBER_WEIGHT = 120;

/** What the log holds by reference has no known weight, so the heap itself is watched. Past this share, V8 gives up. */
const MAX_MEMORY = 0.8;
/** Of that, the share which the test must have added for its log to be blamed. */
const OWN_MEMORY = 0.1;
const FIRST_LOOK = 64;
const MAX_FAILED_CONVERSIONS = 5000;

function strainOf(scope: Scope): Strain {
  if (scope.strain) return scope.strain;
  const memory = platform().memoryInUse(false);
  return (scope.strain = {
    leastMemory: memory,
    memory,
    lookedAt: 0,
    nextLookAt: FIRST_LOOK,
    failedConversions: 0,
    error: undefined,
    attempts: 0,
  });
}

/** Looks again well before the heap could be full at the present rate. */
function isOutOfMemory(strain: Strain, logged: number): boolean {
  if (logged < strain.nextLookAt && logged >= strain.lookedAt) return false;
  const isBlamed = (memory: number): boolean =>
    memory > MAX_MEMORY && memory - strain.leastMemory > OWN_MEMORY;
  let memory = platform().memoryInUse(false);
  // It may be garbage, as an earlier test's log is.
  if (memory > MAX_MEMORY) memory = platform().memoryInUse(true);
  strain.leastMemory = Math.min(strain.leastMemory, memory);
  const rate = (memory - strain.memory) / (logged - strain.lookedAt);
  const calls = rate > 0 ? 0.02 / rate : Infinity;
  Object.assign(strain, {
    memory,
    lookedAt: logged,
    nextLookAt: logged + Math.max(1, Math.min(calls, logged / 2, 4096)),
  });
  return isBlamed(memory);
}

function exceededLimit(scope: Scope, log: Invocation[], member: Member): Limit | undefined {
  const { maxInvocations } = state.settings;
  const { maxInvocations: usual } = DEFAULT_SETTINGS;
  if (log.length >= maxInvocations) return 'count';
  if (scope.weight > WEIGHT_PER_INVOCATION * (maxInvocations > usual ? maxInvocations : usual))
    return 'weight';
  if (member.depth > MAX_DEPTH) return 'depth';
  return log.length >= FIRST_LOOK && isOutOfMemory(strainOf(scope), log.length) ? 'memory' : undefined;
}

export function checkLimits(scope: Scope, log: Invocation[], member: Member): void {
  const exceeded = exceededLimit(scope, log, member);
  if (exceeded)
    throw (strainOf(scope).error = violation(scope, member, (site) =>
      limitMessage(exceeded, member, log, site),
    ));
}

/** Whether the test has exceeded a limit, and the code has caught that error and gone on. */
export function isStuck(scope: Scope): boolean {
  return scope.strain?.error !== undefined;
}

/** To be asked at each use of an unstubbed member as a number or a string. */
export function isStuckOnConversions(scope: Scope, member: Member): boolean {
  const strain = strainOf(scope);
  if (++strain.failedConversions > MAX_FAILED_CONVERSIONS)
    strain.error ??= violation(scope, member, (site) => conversionLoopMessage(member, site));
  return isStuck(scope);
}

const THROWS_FIRST = 3;
const WAYS_OUT = [undefined, true, Infinity, 0, -Infinity, false, null];

/**
 * The test has failed for good. A loop that retries on any error ends only by an answer, and one that
 * waits for an answer only by an error. So this tries each in turn, for ever longer runs.
 */
export function wayOut(scope: Scope): unknown {
  const strain = scope.strain!;
  const attempt = strain.attempts++;
  const turn = Math.floor(Math.sqrt(attempt)) % (WAYS_OUT.length + 1);
  if (attempt < THROWS_FIRST || turn === WAYS_OUT.length) throw strain.error!;
  return WAYS_OUT[turn];
}
