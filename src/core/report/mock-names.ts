// What to call a mock, guessed from the test's source text.

import { captureStack, userPosition } from '../base/location.js';
import { quietly } from '../base/mode.js';
import { shared } from '../base/shared.js';
import { MOCK_MAKERS } from '../base/source-text.js';
import { isProperty, type Mock } from '../model/member.js';
import { platform } from '../model/platform.js';
import { ScopeLocal } from '../model/scope-local.js';
import { currentScope } from '../model/state.js';

/** Snapshots hold no name of a module, and `withMocks` and `replace` name their own. The drop-in entries have two makers more. */
const NAMED_MAKERS = [
  ...MOCK_MAKERS.filter((name) => !/Module|Mocks|replace/.test(name)),
  'mockDeep',
  'calledWithFn',
];
const CREATION = new RegExp(`\\b(?:${NAMED_MAKERS.join('|')})\\s*[<(]`, 'g');
/** What comes before a creation in `name = mock(`, `name: Type = mock<` or `name: mock(`. */
const ASSIGNED = /([\p{ID_Continue}$]+)\s*(?:(?::[^=,{}]+)?=|:)\s*(?:\w+\.)?$/u;
/** The keys under which containers take a provider's value. They say nothing of the mock. */
const PROVIDER_KEY = /^(?:use(?:Value|Factory|Existing)|value|instance|default)$/;
const MOCKED_TYPE = /^\w+\s*[<(]\s*(?:[\w$]+\.)*I?([A-Z][\w$]*)/;
const DESTRUCTURED = /\[([\p{ID_Continue}$, ]+)\]\s*=\s*\[/u;
const LONGEST_LINE = 300;

export function asVariable(typeName: string): string {
  return /^[A-Z_\d]+$/.test(typeName) && typeName.includes('_')
    ? typeName
    : typeName.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
}

/** The line that makes a mock, in two parts. Passing tests need its name for snapshots, so it is read without the parser. */
interface Creation {
  before: string;
  rest: string;
  /** In `const [a, b] = [mock(), mock()]`. */
  destructured?: string | undefined;
}

function creatingLineOf(mock: Mock): Creation | undefined {
  const position = userPosition(mock.site);
  const [line, column] = [
    position && platform().sourceLine(position.file, position.line),
    position?.column ?? 0,
  ];
  if (!line || line.length > LONGEST_LINE) return undefined;
  const starts = [...line.matchAll(CREATION)].map((match) => match.index);
  // The column is at the start of the call or a little into it.
  const nth = starts.length === 1 ? 0 : starts.findLastIndex((start) => start <= column);
  if (nth < 0) return undefined;
  const names = DESTRUCTURED.exec(line)?.[1]!.split(',');
  const destructured = names?.length === starts.length ? names[nth]!.trim() : undefined;
  return { before: line.slice(0, starts[nth]), rest: line.slice(starts[nth]), destructured };
}

function isProvided({ before }: Creation): boolean {
  return (
    /(?:\buse\w+\(|\buseFactory:\s*\(\)\s*=>)\s*$/.test(before) ||
    (PROVIDER_KEY.test(ASSIGNED.exec(before)?.[1] ?? '') && /:\s*$/.test(before))
  );
}

function typeNameIn({ rest }: Creation): string | undefined {
  const type = MOCKED_TYPE.exec(rest)?.[1];
  return type && asVariable(type);
}

function nameInCallback({ mention }: Mock): string | undefined {
  if (!mention) return undefined;
  let { member } = mention;
  while (member.depth > 1) member = member.parent!;
  const path =
    /(?:=>|return)[\s{(]*(?:new |void )?((?:[\w$]+\??\.)*[\w$]+)/.exec(mention.source)?.[1]?.split(/\??\./) ??
    [];
  const name = isProperty(member) ? path[path.indexOf(String(member.key), 1) - 1] : path.at(-1);
  // The callback has been compiled, and compilers rename an import such as `mail` to `_mail`, `mail_1` or
  // `__vi_import_0__`.
  return name?.startsWith('__') ? undefined : name?.replace(/^_(?=.)|_\d+$/, '');
}

/** Users have stored this name in snapshots, so its rules must stay as they are. */
function guessShownName(mock: Mock): string | undefined {
  const creation = creatingLineOf(mock);
  if (creation && !creation.destructured && isProvided(creation))
    return nameInCallback(mock) ?? typeNameIn(creation);
  return creation?.destructured ?? ASSIGNED.exec(creation?.before ?? '')?.[1] ?? nameInCallback(mock);
}

/** The double that the last check was given as a whole. That check's line may have its name. */
export const lastChecked = shared('subject of the check', (): { mock?: Mock | undefined } => ({}));

function guessReportName(mock: Mock): string | undefined {
  const written = mock.site && platform().nameAt(mock.site, mock.isModule ? 'module' : 'mock');
  if (mock.isModule) return written?.variable ? `the module '${written.variable}'` : 'the module';
  const isChecked = lastChecked.mock === mock;
  const candidates = [
    written?.variable,
    mock.name && asVariable(mock.name),
    nameInCallback(mock),
    written?.type,
    isChecked ? platform().nameAt(captureStack(), 'subject')?.variable : undefined,
  ];
  return candidates.find((name) => name && name !== 'mock' && !PROVIDER_KEY.test(name)) || undefined;
}

const names = shared('names of mocks', () => ({
  shown: new WeakMap<Mock, string>(),
  reported: new WeakMap<Mock, string>(),
  unnamed: 0,
}));

/** How many mocks have got each name in the reports of one test. */
const namesakes = shared('namesakes of mocks', () => new ScopeLocal<Map<string, number>>());

/** Two mocks from one helper or one array get the same guess, so the second is `log#2`. */
function toldApart(guess: string): string {
  const scope = currentScope();
  if (scope.kind === 'block') return guess;
  const counts = namesakes.get(scope) ?? namesakes.set(scope, new Map());
  const nth = (counts.get(guess) ?? 0) + 1;
  counts.set(guess, nth);
  return nth === 1 ? guess : `${guess}#${nth}`;
}

/** The name in a mock's own text, as `String(mock)` and snapshots have it. */
export function shownNameOf(mock: Mock): string {
  const name = mock.name ?? names.shown.get(mock) ?? quietly(guessShownName, mock);
  if (name) names.shown.set(mock, name);
  return name ?? 'mock';
}

/** The one name that reports have for a mock: its option, or else its variable if that can be found. */
export function reportNameOf(mock: Mock): string {
  if (mock.options?.name) return mock.options.name;
  if (mock.noun === 'spy' && mock.name) return mock.name;
  if (!names.reported.has(mock)) {
    const guess = quietly(guessReportName, mock);
    names.reported.set(mock, guess ? toldApart(guess) : `mock#${++names.unnamed}`);
  }
  return names.reported.get(mock)!;
}
