import { isCount } from '../../base/count.js';
import { misuse } from '../../base/errors.js';
import { realJson } from '../../base/unspied.js';
import { isObject, isRevoked } from '../../base/values.js';
import { isMatcherMaker, isSpreadMatcher, matcherRole } from '../../model/matcher.js';
import { memberOf } from '../../model/registry.js';
import { scopesAround } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { matcherInTextMessage, MISPLACED, uncalledMatcherMessage } from '../../report/misuse.js';
import { ACCESSOR, valuesHeldBy } from '../../values/parts.js';

const VALUES_SEARCHED = 200;

function faultOf(value: unknown, matcherTexts: string[]): string | undefined {
  if (typeof value === 'string') {
    const text = matcherTexts.find(
      (each) => /\(.*\)$/.test(each) && (value.includes(each) || value.includes(realJson.stringify(each))),
    );
    return text && matcherInTextMessage(value, text);
  }
  if (!isObject(value) || memberOf(value) || isRevoked(value)) return undefined;
  if (isMatcherMaker(value)) return uncalledMatcherMessage(value);
  if (isCount(value)) return MISPLACED.count;
  return isSpreadMatcher(value) ? MISPLACED.spread : undefined;
}

function mayHoldMatcherText(value: unknown): boolean {
  return typeof value === 'string' && value.includes('(');
}

/** What an expected value holds, found without running a getter. */
export function valuesIn(value: unknown): readonly unknown[] {
  return isObject(value) && !memberOf(value) && !matcherRole(value)
    ? valuesHeldBy(value, VALUES_SEARCHED).filter((each) => each !== ACCESSOR)
    : [];
}

/**
 * Refuses a value that was meant as a matcher and would match nothing, such as `any` without its call. With it, no
 * `never()` could fail.
 */
export function checkExpectedValues(values: readonly unknown[]): void {
  if (!values.some((value) => isObject(value) || mayHoldMatcherText(value))) return;
  const scope = currentScope();
  const matcherTexts = scopesAround(scope).flatMap(({ values }) => values.matcherTexts ?? []);
  const pending = [...values];
  for (let index = 0; index < pending.length && index < VALUES_SEARCHED; index++) {
    const fault = faultOf(pending[index], matcherTexts);
    if (fault) {
      scope.values.matcherTexts = undefined;
      throw misuse(fault);
    }
    if (pending.length < VALUES_SEARCHED) pending.push(...valuesIn(pending[index]));
  }
}
