// What to call a mock, guessed from the test's source text.

import { captureStack } from '../base/location.js';
import { quietly } from '../base/mode.js';
import { shared } from '../base/shared.js';
import { getOrCreate } from '../base/values.js';
import { backingOf } from '../model/backing.js';
import { isProperty, type Mock, topOf } from '../model/member.js';
import { platform } from '../model/platform.js';
import { ScopeLocal } from '../model/scope-local.js';
import { currentScope } from '../model/state.js';

/** The keys and methods by which containers take a provider's value. They say nothing of the mock. */
export const PROVIDER_KEY = /^(?:use(?:Value|Factory|Existing)|value|instance|default)$/;

export function asVariable(typeName: string): string {
  return /^[A-Z_\d]+$/.test(typeName) && typeName.includes('_')
    ? typeName
    : typeName.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
}

function nameInCallback({ mention }: Mock): string | undefined {
  if (!mention) return undefined;
  const member = topOf(mention.member);
  const code = /(?:=>|return)[\s{(]*(?:new |void )?((?:[\w$]+\??\.)*[\w$]+)/.exec(mention.source)?.[1];
  const path = code?.split(/\??\./) ?? [];
  const name = isProperty(member) ? path[path.indexOf(String(member.key), 1) - 1] : path.at(-1);
  // The callback has been compiled, and compilers rename an import such as `mail` to `_mail`, `mail_1` or
  // `__vi_import_0__`.
  return name?.startsWith('__') ? undefined : name?.replace(/^_(?=.)|_\d+$/, '');
}

/** The double that the last check was given as a whole. That check's line may have its name. */
export const lastChecked = shared('subject of the check', (): { mock?: Mock | undefined } => ({}));

const isTelling = (name: string | undefined): boolean =>
  !!name && name !== 'mock' && !PROVIDER_KEY.test(name);

function guessName(mock: Mock): string | undefined {
  const own = backingOf({ mock }).nameAt?.(mock.site);
  const written = !own && mock.site ? platform().nameAt(mock.site, 'mock') : undefined;
  const ofClass = mock.name && asVariable(mock.name);
  return [own, written?.variable, ofClass, nameInCallback(mock), written?.type].find(isTelling);
}

const names = shared('names of mocks', () => ({
  guessed: new WeakMap<Mock, string | undefined>(),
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

/** The name in `String(mock)` and in snapshots. It has no number, which would depend on what else has been printed. */
export function shownNameOf(mock: Mock): string {
  return mock.name ?? getOrCreate(names.guessed, mock, () => quietly(guessName, mock)) ?? 'mock';
}

/** The one name that reports have for a mock: its option, or else its variable if that can be found. */
export function reportNameOf(mock: Mock): string {
  if (mock.options?.name) return mock.options.name;
  if (mock.noun === 'spy' && mock.name) return mock.name;
  const inCheck = (): string | undefined =>
    lastChecked.mock === mock ? platform().nameAt(captureStack(), 'subject')?.variable : undefined;
  return getOrCreate(names.reported, mock, () => {
    const guess = quietly(() => guessName(mock) ?? [inCheck()].find(isTelling));
    return guess ? toldApart(guess) : `mock#${++names.unnamed}`;
  });
}
