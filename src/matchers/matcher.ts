import { misuse } from '../core/base/errors.js';
import { quietly } from '../core/base/mode.js';
import { isObject } from '../core/base/values.js';
import { checkExpectedValues } from '../core/engine/describe/misplaced.js';
import { HARMLESS, Matcher, matcherRole, type Operands } from '../core/model/matcher.js';
import { printList } from '../core/report/print.js';

/** A matcher poses as a value of the parameter's type, so that it can stand in that value's place. */
export function matcher<T>(
  name: string,
  operands: unknown[],
  accepts: (actual: unknown) => boolean,
  compared: Operands | undefined = operands.some(isObject) ? undefined : HARMLESS,
): T {
  quietly(checkExpectedValues, operands);
  if (operands.some((operand) => matcherRole(operand) === 'rest')) {
    throw misuse(`anyArgs() must be the last argument of the call. Inside ${name}(), use any().`);
  }
  return new Matcher(() => `${name}(${printList(operands)})`, accepts, 'value', compared) as T;
}
