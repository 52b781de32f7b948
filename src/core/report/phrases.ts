import type { Count } from '../base/count.js';
import { formatSite, type Site } from '../base/location.js';
import { isObject } from '../base/values.js';
import type { Expectation } from '../model/expectation.js';
import { argumentsAtCall, type Invocation, isInvocation } from '../model/invocation.js';
import type { Interaction } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { nameOf } from './names.js';
import { formatNumber, print, printList } from './print.js';

export const LISTED = 5;
/** How many items of a list are looked at for repeats. */
const FOLDED = 1000;
/** The width of an entry in a list. With its indent, it fits a terminal of 110 columns or more. */
export const WIDTH = 104;
/** The width of code that follows a heading. */
const AFTER_HEADING = 80;
/** The ever smaller widths that are tried for each argument. */
const ARGUMENT_WIDTHS = [80, 68, 58, 50, 42, 36, 30, 24, 0];
const LONGEST_ARGUMENT = 40;

export type PrintOne = (value: unknown) => string;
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

function printArguments(source: Interaction, printOne: PrintOne): string {
  if (isInvocation(source)) return printList(argumentsAtCall(source), printOne);
  return [printList(source.args, printOne), (source as Pattern).rest ? 'anyArgs()' : '']
    .filter(Boolean)
    .join(', ');
}

/** The code for an invocation or a pattern, after the name of its member. */
export function asUse(name: string, source: Invocation | Pattern, printOne: PrintOne): string {
  if (source.kind === 'read') return name;
  if (source.kind === 'assignment') return `${name} = ${printArguments(source, printOne)}`;
  return `${source.kind === 'construction' ? 'new ' : ''}${name}(${printArguments(source, printOne)})`;
}

export function codeOf(source: Invocation | Pattern, printOne: PrintOne = print): string {
  return asUse(
    nameOf(source.member, ({ origin }) => (origin ? printArguments(origin, printOne) : '')),
    source,
    printOne,
  );
}

/** Writes code with as much of each argument as the width allows. */
function fitted(write: (printOne: PrintOne) => string, width: number): string {
  const whole = write(print);
  if (whole.length <= width) return whole;
  let code = whole;
  for (const each of ARGUMENT_WIDTHS)
    if ((code = write((value) => print(value, each))).length <= width) return code;
  // Many short arguments cannot be made to fit, and leaving a little out would only hide it.
  return whole.length < code.length + 30 ? whole : code;
}

/** A pattern or an invocation as the code that would make it. */
export function asCode(source: Invocation | Pattern, width = AFTER_HEADING): string {
  return fitted((printOne) => codeOf(source, printOne), width);
}

/** As `asCode`, but without the insides of big arguments. They would look alike, and bury the difference that follows. */
export function asShortCode(source: Invocation | Pattern): string {
  const outline: PrintOne = (value) =>
    print(value, isObject(value) && print(value).length > LONGEST_ARGUMENT ? 0 : LONGEST_ARGUMENT);
  const code = [codeOf(source), codeOf(source, outline)].find(({ length }) => length <= AFTER_HEADING);
  return code ?? asCode(source);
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

/** The other libraries judge an argument as it is now, while reports print it as it was at the call. */
function changeMark(invocation: Invocation): string {
  const isChanged =
    !invocation.member.mock.dialect.isNative &&
    argumentsAtCall(invocation).some((arg, index) => !Object.is(arg, invocation.args[index]));
  return isChanged ? ' [changed after the call]' : '';
}

/** Code, with its outcome and its place. Those get a line of their own if the code would have to be cut for them. */
export function entryOf(
  write: (printOne: PrintOne) => string,
  suffix: string,
  site: Site | undefined,
): string {
  const [code, rest] = [fitted(write, WIDTH), withPlace(suffix, site)];
  return (code + rest).length <= WIDTH || rest === '' ? code + rest : `${code}\n  ${rest.trim()}`;
}

export function invocationEntry(invocation: Invocation, suffix = ''): string {
  return entryOf(
    (printOne) => codeOf(invocation, printOne),
    changeMark(invocation) + suffix,
    invocation.details?.site,
  );
}

export function expectationEntry({ pattern, site }: Pick<Expectation, 'pattern' | 'site'>): string {
  return entryOf((printOne) => codeOf(pattern, printOne), '', site);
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
