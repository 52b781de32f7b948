import { isObject } from '../base/values.js';
import { tryMatch } from '../matching/captures.js';
import { equals } from '../matching/equality.js';
import { pathTo } from '../matching/path.js';
import { isOmitted, matchesReceiver } from '../matching/pattern.js';
import { argumentsAtCall, type Invocation } from '../model/invocation.js';
import { isMatcher } from '../model/matcher.js';
import type { ArgumentRules, Pattern } from '../model/pattern.js';
import { state } from '../model/state.js';
import { addDifferences, type Difference, DIFFERENCES_SHOWN, fits, leafDifference } from './difference.js';
import { nameOf } from './names.js';
import { capitalised, indent, lines, WIDTH } from './phrases.js';
import { print } from './print.js';

/** Another library's rules may be stricter or looser than those by which we find differences. */
function differencesByRules(
  found: Difference[],
  place: string,
  rules: ArgumentRules,
  expected: unknown,
  actual: unknown,
): void {
  const isOurRule = rules.equals === equals;
  if (!isOurRule && tryMatch(() => rules.equals(expected, actual))) return;
  if (addDifferences(found, place, expected, actual) || isOurRule) return;
  const remark =
    isObject(expected) && !isMatcher(expected)
      ? `equal, but another object. This entry compares objects by identity.`
      : undefined;
  found.push({ ...leafDifference(place, expected, actual), remark });
}

/** The first few places where an invocation's arguments miss a pattern's. */
export function differences(pattern: Pattern, invocation: Invocation, suffix = ''): Difference[] {
  const { link, via } = pathTo(pattern, invocation)?.find((step) => step.via) ?? {};
  const found = via && link ? differences(via, link, ` of ${nameOf(link.member)}`) : [];
  const { rules } = pattern;
  if (!matchesReceiver(pattern, invocation))
    found.push(leafDifference('this', pattern.receiver, invocation.receiver));
  const args = rules.argumentsOf(invocation);
  const length = pattern.rest || pattern.args.length > args.length ? pattern.args.length : args.length;
  for (let index = 0; index < length && found.length <= DIFFERENCES_SHOWN; index++) {
    const place = pattern.kind === 'assignment' ? 'value' : `argument ${index + 1}${suffix}`;
    const [expected, actual] = [pattern.args[index], args[index]];
    if (index >= pattern.args.length) {
      if (!isOmitted(invocation, args, index) || rules.hasExactArity)
        found.push({ place, expected: 'none', received: print(actual, 60) });
    } else if (index >= args.length) {
      if (rules.hasExactArity || !fits(expected, undefined))
        found.push({ place, expected: print(expected, 60), received: 'none' });
    } else {
      const before = found.length;
      differencesByRules(found, place, rules, expected, actual);
      const first = found[before];
      if (first && !rules.refusesVacuousChecks && argumentsAtCall(invocation)[index] !== actual)
        first.hint = `${capitalised(place)} changed after the call. This entry compares it as it is now.`;
    }
  }
  return found;
}

/** The numbers of the two arguments that would match if they changed places. */
export function swappedArguments(pattern: Pattern, invocation: Invocation): number[] | undefined {
  const [wanted, args] = [pattern.args, pattern.rules.argumentsOf(invocation)];
  if (wanted.length > 20) return undefined;
  const [a, b, ...more] = [...wanted.keys()].filter((index) => !fits(wanted[index], args[index]));
  if (a === undefined || b === undefined || more.length > 0) return undefined;
  return fits(wanted[a], args[b]) && fits(wanted[b], args[a]) ? [a + 1, b + 1] : undefined;
}

function differenceLine({ place, expected, received, remark }: Difference): string {
  if (remark) return `${place}: ${remark}`;
  const { runner } = state;
  const [wanted, got] = [
    runner?.paintExpected(expected) ?? expected,
    runner?.paintReceived(received) ?? received,
  ];
  const isShort = `${place}: expected ${expected}, received ${received}`.length <= WIDTH + 10;
  return isShort
    ? `${place}: expected ${wanted}, received ${got}`
    : `${place}:\n  expected ${wanted}\n  received ${got}`;
}

export function differenceLines(found: Difference[], swapped: number[] | undefined): string {
  return indent(
    lines(
      ...found.slice(0, DIFFERENCES_SHOWN).map(differenceLine),
      found.length > DIFFERENCES_SHOWN && '… and more',
      ...new Set(found.map(({ hint }) => hint)),
      swapped && `Arguments ${swapped.join(' and ')} look swapped.`,
    ),
  );
}
