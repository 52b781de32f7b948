import { inheritsFrom, isObject, isPlainObject } from '../base/values.js';
import { constructions, type Invocation } from '../model/invocation.js';
import type { Capture } from '../model/member-state.js';
import type { Pattern } from '../model/pattern.js';
import { atArgument, capturesOf, NO_CAPTURES, tryMatch } from './captures.js';
import { type Path, pathTo } from './path.js';

/** The arguments of an invocation, as a pattern is to see them. */
export type ArgumentView = (pattern: Pattern, invocation: Invocation) => readonly unknown[];

export const AS_LOGGED: ArgumentView = ({ rules }, invocation) => rules.argumentsOf(invocation);

export function matchesReceiver({ receiver }: Pattern, invocation: Invocation): boolean {
  return !receiver || receiver === invocation.receiver || inheritsFrom(invocation.receiver, receiver);
}

/** Whether an argument counts as left out. React 18 gives each component an empty object after its props. */
export function isOmitted({ member }: Invocation, args: readonly unknown[], index: number): boolean {
  const arg = args[index];
  const mayBeContext = member.isComponent && index === 1 && isObject(arg);
  return mayBeContext ? isPlainObject(arg) && Reflect.ownKeys(arg).length === 0 : arg === undefined;
}

/** `args` are the invocation's arguments: the live ones during the call, and later those that the rules choose. */
function matchesArguments(pattern: Pattern, invocation: Invocation, args: readonly unknown[]): boolean {
  const { args: expected, rules } = pattern;
  if (pattern.receiver && !matchesReceiver(pattern, invocation)) return false;
  if (pattern.construction) {
    const made = constructions.get(invocation.receiver as object);
    if (!made || !matchPattern(pattern.construction, made, 'later')) return false;
  }
  if (!pattern.rest) {
    if (rules.hasExactArity && args.length !== expected.length) return false;
    for (let index = expected.length; index < args.length; index++)
      if (!isOmitted(invocation, args, index)) return false;
  }
  for (let index = 0; index < expected.length; index++) {
    const wanted = expected[index];
    // Only an object can hold a captor, which has to be told where it lies.
    const isMatch = isObject(wanted)
      ? atArgument(invocation, index, () => rules.equals(wanted, args[index]))
      : rules.equals(wanted, args[index]);
    if (!isMatch) return false;
  }
  return true;
}

function matchesWithChain(
  pattern: Pattern,
  invocation: Invocation,
  args: readonly unknown[],
  path: Path,
  view: ArgumentView,
): boolean {
  for (const { link, via } of path.toReversed())
    if (via && !matchesArguments(via, link, view(via, link))) return false;
  return matchesArguments(pattern, invocation, args);
}

/** Gives nothing if the invocation does not match, and otherwise what the pattern's captors get from it and its chain. */
export function matchPattern(
  pattern: Pattern,
  invocation: Invocation,
  when: 'at the call' | 'later',
): readonly Capture[] | undefined {
  const path = pathTo(pattern, invocation);
  if (!path) return undefined;
  const args = when === 'later' ? pattern.rules.argumentsOf(invocation) : invocation.args;
  // Primitives hold no captor, and listening for captures would be a tenth of such a call.
  if (pattern.isPrimitive) return matchesArguments(pattern, invocation, args) ? NO_CAPTURES : undefined;
  return capturesOf(matchesWithChain, pattern, invocation, args, path, AS_LOGGED);
}

/** Whether the invocation would match if it, and the calls that led to it, had the arguments that `view` gives. */
export function matchesInView(pattern: Pattern, invocation: Invocation, view: ArgumentView): boolean {
  const path = pathTo(pattern, invocation);
  return path !== undefined && matchesWithChain(pattern, invocation, view(pattern, invocation), path, view);
}

/** Whether a logged invocation matches. Nothing is captured, and a matcher that throws counts as no match. */
export function wouldMatch(pattern: Pattern, invocation: Invocation): boolean {
  return tryMatch(() => matchPattern(pattern, invocation, 'later') !== undefined);
}
