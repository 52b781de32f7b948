import { type Invocation, linksTo } from '../model/invocation.js';
import { inheritedBy, isPrototype, type Member, RESULT, standsFor } from '../model/member.js';
import type { InvocationKind } from '../model/options.js';
import type { Pattern } from '../model/pattern.js';
import { tryMatch } from './captures.js';

/**
 * The calls and reads that led to an invocation, from the last backwards, each with the pattern that it has to
 * match.
 */
export type Path = { link: Invocation; via: Pattern | undefined }[];

const DIRECT: Path = [];

/** Several calls of the set-up may have given one mock, as `log.child(fields)` does. Their arguments tell which is meant. */
function mayFit({ args, rules }: Pattern, link: Invocation): boolean {
  const given = rules.argumentsOf(link);
  return tryMatch(() => args.every((arg, index) => rules.equals(arg, given[index])));
}

function linksBetween(described: Member, holder: Member, invocation: Invocation): Path | undefined {
  if (described === holder || (described.key !== RESULT && inheritedBy(holder).includes(described)))
    return DIRECT;
  const links = linksTo(invocation, holder);
  if (isPrototype(described))
    return holder.instanceOf && linksBetween(described.parent, holder.instanceOf, invocation);
  if (described.key === RESULT) {
    const via = described.origin as Pattern | undefined;
    if (!via || !('via' in via)) return undefined;
    const paths = links.reverse().flatMap((link): Path[] => {
      const before = pathTo(via, link);
      return before ? [[{ link, via }, ...before]] : [];
    });
    return (
      (paths.length > 1 ? paths.find(([first]) => first && mayFit(via, first.link)) : undefined) ?? paths[0]
    );
  }
  const [link] = links;
  const before = link?.kind === 'read' && linksBetween(described, link.member, link);
  if (before) return [{ link, via: undefined }, ...before];
  const isSameStep = described.key === holder.key && described.parent && holder.parent;
  return isSameStep ? linksBetween(described.parent, holder.parent, invocation) : undefined;
}

export function matchesKind(pattern: Pattern, kind: InvocationKind): boolean {
  return pattern.kind === kind || (pattern.anyUse && kind === 'construction');
}

/**
 * The links by which the invocation is a use of the pattern's member, whatever the arguments. Gives nothing if it
 * is a use of another member.
 */
export function pathTo(pattern: Pattern, invocation: Invocation): Path | undefined {
  if (!matchesKind(pattern, invocation.kind)) return undefined;
  const { member, route, via } = pattern;
  if (!via && !invocation.details?.links)
    return standsFor(member, invocation.member) || route === invocation.member ? DIRECT : undefined;
  return (
    (route && linksBetween(route, invocation.member, invocation)) ??
    linksBetween(member, invocation.member, invocation)
  );
}
