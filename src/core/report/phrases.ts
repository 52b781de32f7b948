import type { Count } from '../base/count.js';
import { formatSite, type Site } from '../base/location.js';
import type { Expectation } from '../model/expectation.js';
import { argumentsAtCall, isInvocation, type Invocation } from '../model/invocation.js';
import type { Interaction, Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { nameOf } from './names.js';
import { formatNumber, printList } from './print.js';

const LISTED = 5;

type Part = string | false | undefined;

/** Joins the parts that are there into lines. */
export function lines(...parts: Part[]): string {
  return parts.filter(Boolean).join('\n');
}

export function paragraphs(...parts: Part[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

function printArguments(source: Interaction): string {
  if (isInvocation(source)) return printList(argumentsAtCall(source));
  return [printList(source.args), (source as Pattern).rest ? 'anyArgs()' : ''].filter(Boolean).join(', ');
}

/** A pattern or an invocation as the code that would make it. */
export function asCode(source: Invocation | Pattern): string {
  const name = nameOf(source.member, ({ origin }: Member) => (origin ? printArguments(origin) : ''));
  if (source.kind === 'read') return name;
  if (source.kind === 'assignment') return `${name} = ${printArguments(source)}`;
  return `${source.kind === 'construction' ? 'new ' : ''}${name}(${printArguments(source)})`;
}

export function roleOf(expectation: Expectation): 'stub' | 'action' {
  return expectation.action ? 'action' : 'stub';
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function plural(amount: number, noun: string): string {
  return `${formatNumber(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

export function printCount({ min, max }: Count, noun: string): string {
  if (max === 0) return `no ${noun}`;
  if (min === max) return `exactly ${plural(min, noun)}`;
  if (max === Infinity) return `at least ${plural(min, noun)}`;
  return min === 0 ? `at most ${plural(max, noun)}` : `${formatNumber(min)} to ${plural(max, noun)}`;
}

/** A line such as `  declared at checkout.test.ts:12`, if the place is known. */
export function placeLine(verb: string, site: Site | undefined): string | undefined {
  const place = formatSite(site);
  return place && `  ${verb} ${place}`;
}

function withPlace(code: string, site: Site | undefined): string {
  const place = formatSite(site);
  return place ? `${code}  (${place})` : code;
}

export function invocationEntry(invocation: Invocation): string {
  return withPlace(asCode(invocation), invocation.details?.site);
}

export function expectationEntry({ pattern, site }: Pick<Expectation, 'pattern' | 'site'>): string {
  return withPlace(asCode(pattern), site);
}

/** A heading over the first few items, with a count of the rest. Nothing if there are no items. */
export function list<T>(heading: string, items: T[], entry: (item: T) => string): string | undefined {
  if (items.length === 0) return undefined;
  const rest = items.length - LISTED;
  return lines(
    heading,
    ...items.slice(0, LISTED).map((item) => indent(entry(item))),
    rest > 0 && `  … and ${formatNumber(rest)} more`,
  );
}
