import type { Count } from '../base/count.js';
import { formatSite, type Site } from '../base/location.js';
import type { Expectation } from '../model/expectation.js';
import { argumentsAtCall, isInvocation, type Invocation } from '../model/invocation.js';
import type { Interaction, Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { nameOf } from './names.js';
import { formatNumber, print, printList } from './print.js';

const LISTED = 5;
/** How many items of a list are looked at for repeats. */
const FOLDED = 1000;
const LONGEST_HEADLINE = 120;
const LONGEST_ARGUMENT = 40;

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

function printArguments(source: Interaction, printOne = print): string {
  if (isInvocation(source)) return printList(argumentsAtCall(source), printOne);
  return [printList(source.args, printOne), (source as Pattern).rest ? 'anyArgs()' : '']
    .filter(Boolean)
    .join(', ');
}

/** A pattern or an invocation as the code that would make it. */
export function asCode(source: Invocation | Pattern, printOne = print, naming = nameOf): string {
  const name = naming(source.member, ({ origin }: Member) =>
    origin ? printArguments(origin, printOne) : '',
  );
  if (source.kind === 'read') return name;
  if (source.kind === 'assignment') return `${name} = ${printArguments(source, printOne)}`;
  return `${source.kind === 'construction' ? 'new ' : ''}${name}(${printArguments(source, printOne)})`;
}

/** As `asCode`, but without the insides of big arguments. They would look alike, and bury the difference that follows. */
export function briefly(source: Invocation | Pattern): string {
  const code = asCode(source);
  if (code.length <= LONGEST_HEADLINE) return code;
  const outline = (value: unknown): string => {
    const text = print(value);
    if (text.length <= LONGEST_ARGUMENT) return text;
    const opening = /^[^"([{]*["([{]/.exec(text)?.[0] ?? '';
    return `${opening}…${{ '"': '"', '(': ')', '[': ']', '{': '}' }[opening.slice(-1)] ?? ''}`;
  };
  return asCode(source, outline);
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

export function withPlace(code: string, site: Site | undefined): string {
  const place = formatSite(site);
  return place ? `${code}  (${place})` : code;
}

export function invocationEntry(invocation: Invocation): string {
  return withPlace(asCode(invocation), invocation.details?.site);
}

export function expectationEntry({ pattern, site }: Pick<Expectation, 'pattern' | 'site'>): string {
  return withPlace(asCode(pattern), site);
}

/**
 * Folds repeats in a row into an entry and their number. Late calls have no location, and are folded into the same
 * call that has one.
 */
function runsOf(entries: Iterable<string>, most = Infinity): [string, number][] {
  const runs: [string, number][] = [];
  for (const entry of entries) {
    const last = runs.at(-1);
    if (last && (last[0] === entry || last[0].startsWith(`${entry}  (`))) last[1]++;
    else if (runs.length === most) break;
    else runs.push([entry, 1]);
  }
  return runs;
}

function withRepeats([entry, times]: [string, number]): string {
  return times === 1 ? entry : `${entry}  ${formatNumber(times)} times`;
}

export function folded(entries: string[]): string[] {
  return runsOf(entries).map(withRepeats);
}

/** A heading over the first few items, with a count of the rest. Nothing if there are no items. */
export function list<T>(heading: string, items: T[], entry: (item: T) => string): string | undefined {
  if (items.length === 0) return undefined;
  function* entries(): Iterable<string> {
    for (const item of items.slice(0, FOLDED)) yield entry(item);
  }
  const runs = runsOf(entries(), LISTED);
  const rest = runs.reduce((left, [, times]) => left - times, items.length);
  return lines(
    heading,
    ...runs.map(withRepeats).map(indent),
    rest > 0 && `  … and ${formatNumber(rest)} more`,
  );
}
