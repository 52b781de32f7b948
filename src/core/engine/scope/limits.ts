import type { Invocation } from '../../model/invocation.js';
import { type Member, nearestResult } from '../../model/member.js';
import { platform } from '../../model/platform.js';
import { LoopGuard } from '../../model/scope-data.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import { conversionLoopMessage, type Limit, limitMessage } from '../../report/violations.js';
import { measureLog, WORD } from './log-size.js';
import { violation } from './violation.js';

// A test cannot time out in a loop that never yields, so the mocks have to end it. docs/limits.md lists these limits.

/** Ends `while (node) node = node.next` on a mock, whose members go on for ever. */
const MAX_PROPERTIES_IN_A_ROW = 500;
/** Ends `while (node) node = node.next()`. Each call of a chain is two steps: the method and its result. */
const MAX_DEPTH = 4000;
const MAX_FAILED_CONVERSIONS = 5000;
/** The share of the heap's limit that a log may keep alive. */
const HEAP_SHARE = 0.6;
const LEAST_BINARY_LIMIT = 2 ** 30;
/** The weight of a member with its proxy and its state. */
export const MEMBER_WEIGHT = 120;

/** Memory is looked at after this many invocations at most, and after each one while it changes by megabytes. */
const LONGEST_BATCH = 64;
const HEAVY_BATCH = 2 ** 21;

let heapLimit: number | undefined;

function guardOf(scope: Scope): LoopGuard {
  return (scope.log.loopGuard ??= new LoopGuard());
}

function holdsTooMuch(scope: Scope, log: Invocation[]): boolean {
  const guard = guardOf(scope);
  const { heap, buffers } = platform().memoryInUse();
  const isHeavy = Math.abs(heap + buffers - guard.lastMemory) > HEAVY_BATCH;
  guard.lastMemory = heap + buffers;
  guard.batch = isHeavy ? 1 : Math.min(2 * guard.batch, LONGEST_BATCH);
  scope.log.untilNextCheck = guard.batch;

  const limit = HEAP_SHARE * (heapLimit ??= platform().heapLimit());
  const binaryLimit = Math.max(limit, LEAST_BINARY_LIMIT);
  // A log cannot hold more than the whole process does. That spares measuring it, and decides nothing else.
  if (heap < limit && buffers < binaryLimit) return false;
  measureLog(guard, log);
  return guard.heapBytes + WORD * scope.log.weight > limit || guard.binaryBytes > binaryLimit;
}

function isEndlessPath(member: Member): boolean {
  const { depth } = member;
  if (depth <= MAX_PROPERTIES_IN_A_ROW) return false;
  return depth > MAX_DEPTH || depth - (nearestResult(member)?.depth ?? 0) > MAX_PROPERTIES_IN_A_ROW;
}

function exceededLimit(scope: Scope, log: Invocation[], member: Member): Limit | undefined {
  if (log.length >= state.settings.maxInvocations) return 'count';
  if (isEndlessPath(member)) return 'depth';
  return --scope.log.untilNextCheck <= 0 && holdsTooMuch(scope, log) ? 'memory' : undefined;
}

export function checkLimits(scope: Scope, log: Invocation[], member: Member): void {
  const exceeded = exceededLimit(scope, log, member);
  if (exceeded) throw exceed(scope, member, limitMessage.bind(undefined, exceeded, member, log));
}

function exceed(scope: Scope, member: Member, explain: Parameters<typeof violation>[2]): Error {
  return (guardOf(scope).error ??= violation(scope, member, explain));
}

/** Whether the test has exceeded a limit, and the code has caught that error and gone on. */
export function isStuck(scope: Scope): boolean {
  return scope.log.loopGuard?.error !== undefined;
}

/** To be asked at each use of an unstubbed member as a number or a string. */
export function isStuckOnConversions(scope: Scope, member: Member): boolean {
  if (++guardOf(scope).failedConversions > MAX_FAILED_CONVERSIONS)
    exceed(scope, member, (site) => conversionLoopMessage(member, site));
  return isStuck(scope);
}

/** For a stuck test, where no answer may be made up. A loop that does not catch the error ends by it. */
export function throwNowAndThen(scope: Scope): void {
  const guard = guardOf(scope);
  if (guard.attempts++ % 16 === 0 && guard.error) throw guard.error;
}

const THROWS_FIRST = 3;
const LOOP_ENDING_ANSWERS = [undefined, true, Infinity, 0, -Infinity, false, null];

/**
 * What a mock answers in a stuck test, which has failed for good. A loop that retries on any error ends only by
 * an answer, and a loop that waits for an answer only by an error. So this tries each in turn, for ever longer runs.
 */
export function loopEndingAnswer(scope: Scope): unknown {
  const guard = guardOf(scope);
  const attempt = guard.attempts++;
  const turn = Math.floor(Math.sqrt(attempt)) % (LOOP_ENDING_ANSWERS.length + 1);
  if (guard.error && (attempt < THROWS_FIRST || turn === LOOP_ENDING_ANSWERS.length)) throw guard.error;
  return LOOP_ENDING_ANSWERS[turn];
}
