// Finding no match does not prove that a call did not happen. So every upper bound, whether it is a check or a stub's
// count, also counts the calls that its pattern may have meant. This file says which those are.

import { isObject } from '../../base/values.js';
import { tryMatch } from '../../matching/captures.js';
import { forgivingFunctions } from '../../matching/equality.js';
import { pathTo } from '../../matching/path.js';
import {
  type ArgumentView,
  AS_LOGGED,
  isOmitted,
  matchesInView,
  wouldMatch,
} from '../../matching/pattern.js';
import type { Meant } from '../../model/expectation.js';
import { argumentsAtCall, copyOfInvocation, Invocation } from '../../model/invocation.js';
import { RESULT } from '../../model/member.js';
import type { Pattern } from '../../model/pattern.js';
import { placeholders } from '../../values/copy.js';
import { argumentsWithPlaceholders } from '../scope/arguments.js';

const withoutFurther =
  (view: ArgumentView): ArgumentView =>
  (pattern, invocation) =>
    view(pattern, invocation).slice(0, pattern.rest ? undefined : pattern.args.length);

const WITH_PLACEHOLDERS: ArgumentView = (_, call) =>
  call.details?.uncopied ? argumentsWithPlaceholders(call) : argumentsAtCall(call);

/** The pattern and the calls that lead up to it, each with the invocation that stands in its place. */
function linksOf(pattern: Pattern, call: Invocation): [Pattern, Invocation][] {
  const starts = (pathTo(pattern, call) ?? []).flatMap(({ via, link }): [Pattern, Invocation][] =>
    via ? [[via, link]] : [],
  );
  return [[pattern, call], ...starts];
}

function hasFurtherArguments([{ args, rest }, call]: [Pattern, Invocation]): boolean {
  return !rest && call.args.some((_, index) => index >= args.length && !isOmitted(call, call.args, index));
}

/** Whether the call would match if the parts of its arguments that were not copied could be anything, and only then. */
export function dependsOnUncopied(pattern: Pattern, call: Invocation): boolean {
  if (!call.details?.uncopied && !pattern.via) return false;
  const before = placeholders.looks;
  const isPartlyCopied = linksOf(pattern, call).some(([, { details }]) => details?.uncopied);
  return (
    isPartlyCopied &&
    tryMatch(() => matchesInView(pattern, call, withoutFurther(WITH_PLACEHOLDERS))) &&
    placeholders.looks > before
  );
}

function reasonOnOwnMember(pattern: Pattern, call: Invocation): Meant['reason'] | undefined {
  const fits = (): boolean => tryMatch(() => matchesInView(pattern, call, withoutFurther(AS_LOGGED)));
  const links = linksOf(pattern, call);
  // While a call is being answered, its arguments are as they were, copied or not.
  if (call.outcome !== 'incomplete' && dependsOnUncopied(pattern, call)) return 'not copied';
  if (fits()) return links.some(hasFurtherArguments) ? 'further argument' : 'match';
  const hasObjects = links.some(([{ args }]) => args.some(isObject));
  return hasObjects && forgivingFunctions(fits) ? 'same code' : undefined;
}

/** The call as a use of each other member that the real code may have as the same. */
export function asUsesOfAliases(call: Invocation): Invocation[] {
  return call.member.mock.typing.aliasesOf(call.member).map((alias) => copyOfInvocation(call, alias));
}

/** Whether the pattern matches the call, or why it may mean it all the same. Under another library's rules, only a match counts. */
export function meaningOf(pattern: Pattern, call: Invocation): Meant['reason'] | undefined {
  if (!pattern.rules.refusesVacuousChecks) return wouldMatch(pattern, call) ? 'match' : undefined;
  const { key } = call.member;
  if (key !== pattern.member.key && key !== RESULT && !pattern.route && !call.details?.links)
    return undefined;
  if (pathTo(pattern, call)) return reasonOnOwnMember(pattern, call);
  if (!asUsesOfAliases(call).some((use) => pathTo(pattern, use) && reasonOnOwnMember(pattern, use)))
    return undefined;
  return call.member.mock.typing.isDeep ? 'same type' : 'default export';
}
