import { isBuiltin } from 'node:module';
import type { Node } from '@babel/types';
import { descendantsOf, nameOf, stringIn } from '../../syntax/syntax.js';
import { nameIn, PACKAGE } from '../events.js';
import { allExportsOf } from '../../syntax/all-exports.js';
import { shownPath, type Source, type Sources } from './sources.js';
import type { ModuleFacts, Tally } from './tally.js';

export interface ModuleFinding {
  source: Source;
  line: number;
  fault: 'no effect' | 'stale' | 'unloaded';
  advice: string;
}

export interface ModuleVerdicts {
  findings: ModuleFinding[];
  judged: number;
  unjudged: number;
}

/** The methods that mock a module. */
const MOCKING = /^(?:mock|doMock|setMock)$/;

/** Factories hand their tests such names on purpose. */
const HELPER = /^_|mock/i;

/** A runner's config may send a path to a stand-in, whose exports are not those of the real module. */
function isRealModule(written: string, file: string): boolean {
  if (isBuiltin(file)) return true;
  if (PACKAGE.test(written)) return file.replaceAll('\\', '/').includes(`/node_modules/${written}/`);
  return nameIn(file) === nameIn(written) && !/[\\/](?:__mocks__|mocks?|stubs?)[\\/]/.test(file);
}

function staleNames({ resolved, exports }: ModuleFacts, written: string): string[] {
  const [file, ...others] = new Set(
    resolved.map(({ resolution }) => resolution.type === 'found' && resolution.file),
  );
  const real =
    file && others.length === 0 && exports.length > 0 && isRealModule(written, file) && allExportsOf(file);
  if (!real) return [];
  const hasDefault = !real.isCommonJs && real.names.has('default');
  const given = exports.flatMap(({ names, mayBeDefault }) => (mayBeDefault && hasDefault ? [] : names));
  const isStale = (name: string): boolean =>
    !real.names.has(name) && !HELPER.test(name) && !(name === 'default' && real.isCommonJs);
  return [...new Set(given)].filter(isStale);
}

function faultOf(
  facts: ModuleFacts,
  written: string,
  isKept: (name: string) => boolean,
): Pick<ModuleFinding, 'fault' | 'advice'> | undefined {
  const [{ resolved, isUsed }, path] = [facts, `'${written}'`];
  if (isUsed) {
    const names = staleNames(facts, written).filter((name) => !isKept(name));
    const advice = `${path} does not export ${names.join(', ')}, so the mock of ${names.length > 1 ? 'them' : 'it'} has no effect.`;
    return names.length > 0 ? { fault: 'stale', advice } : undefined;
  }
  if (resolved.some(({ resolution }) => resolution.type === 'virtual')) return undefined;
  const instead = [...new Set(resolved.flatMap((each) => each.instead))].filter((each) => each !== written);
  if (resolved.every(({ resolution }) => resolution.type === 'missing')) {
    const hint =
      instead.length > 0 ? ` A loaded module has that name: ${instead.map(shownPath).join(', ')}.` : '';
    return { fault: 'no effect', advice: `${path} resolves to nothing, so the mock has no effect.${hint}` };
  }
  if (resolved.some(({ wasLate }) => wasLate))
    return {
      fault: 'no effect',
      advice: `The real ${path} was loaded before this mock, as by a setup file, so the mock has no effect. Mock it there.`,
    };
  const rest =
    instead.length > 0
      ? `. The code loads '${instead.join("', '")}', which it does not replace.`
      : ', so the line is not needed.';
  return { fault: 'unloaded', advice: `No test loaded ${path} through this mock${rest}` };
}

function linesOfKey(call: Node, name: string): (number | undefined)[] {
  return descendantsOf(call).flatMap((node) =>
    'key' in node && nameOf(node.key) === name ? node.loc?.start.line : [],
  );
}

export function judgeModuleMocks(tally: Tally, sources: Sources): ModuleVerdicts {
  const verdicts: ModuleVerdicts = { findings: [], judged: 0, unjudged: 0 };
  const located = [...tally.modules].map(([place, facts]) => ({ ...sources.locate(place, MOCKING), facts }));
  for (const { source, line = 0, call, facts } of located) {
    const [first] = call?.arguments ?? [];
    if (!source || !call || !first || source.hasChanged || sources.skipped.has(source.path)) continue;
    verdicts[facts.isJudged ? 'judged' : 'unjudged']++;
    if (!facts.isJudged || facts.resolved.length === 0 || source.isKept(line, call.loc?.end.line)) continue;
    const path = first.type === 'ImportExpression' ? first.source : first;
    const fault = faultOf(facts, stringIn(path) ?? source.textOf(path), (name) =>
      source.isKept(...linesOfKey(call, name)),
    );
    if (fault) verdicts.findings.push({ source, line, ...fault });
  }
  return verdicts;
}
