import type { Node } from '@babel/types';
import { nameOf } from '../../source/export-names.js';
import { descendantsOf, stringIn } from '../../source/syntax.js';
import { callAt, methodOf } from './calls.js';
import { allExportsOf } from './exports.js';
import { shownPath, type Source, type Sources } from './sources.js';
import type { ModuleFacts, Tally } from './tally.js';

/** From the worst on. */
export const MODULE_FAULTS = ['missing', 'stale', 'unloaded'] as const;

export interface ModuleFinding {
  source: Source;
  line: number;
  fault: (typeof MODULE_FAULTS)[number];
  advice: string;
}

export interface ModuleVerdicts {
  findings: ModuleFinding[];
  judged: number;
  unjudged: number;
}

/** Factories hand their tests such names on purpose. */
const HELPER = /^_|mock/i;

/** Configs send such files to a module of code, whose exports say nothing of them. */
const ASSET = /\.(?:s?css|sass|less|svg|png|jpe?g|gif|webp|html|md|ya?ml|graphql|gql|wasm)'$/;

function staleNames({ resolutions, exports }: ModuleFacts): string[] {
  const files = new Set(resolutions.map((each) => (each.type === 'found' ? each.file : undefined)));
  const [file] = files;
  const real = file !== undefined && files.size === 1 && exports.length > 0 ? allExportsOf(file) : undefined;
  if (!real) return [];
  const hasDefault = !real.isCommonJs && real.names.has('default');
  const given = exports.flatMap(({ names, mayBeDefault }) => (mayBeDefault && hasDefault ? [] : names));
  const isStale = (name: string): boolean =>
    !real.names.has(name) && !HELPER.test(name) && !(name === 'default' && real.isCommonJs);
  return [...new Set(given)].filter(isStale);
}

function faultOf(
  facts: ModuleFacts,
  path: string,
  isKept: (name: string) => boolean,
): Pick<ModuleFinding, 'fault' | 'advice'> | undefined {
  const { resolutions, isUsed } = facts;
  if (isUsed) {
    const names = ASSET.test(path) ? [] : staleNames(facts).filter((name) => !isKept(name));
    const advice = `${path} does not export ${names.join(', ')}, so the mock of ${names.length > 1 ? 'them' : 'it'} has no effect.`;
    return names.length > 0 ? { fault: 'stale', advice } : undefined;
  }
  if (resolutions.some(({ type }) => type === 'virtual')) return undefined;
  if (!resolutions.every((each) => each.type === 'missing'))
    return {
      fault: 'unloaded',
      advice: `No test loaded ${path} through this mock, so the line is not needed.`,
    };
  const namesakes = [...new Set(resolutions.flatMap((each) => each.namesakes))].map(shownPath);
  const hint = namesakes.length > 0 ? ` A loaded module has that name: ${namesakes.join(', ')}.` : '';
  return { fault: 'missing', advice: `${path} resolves to nothing, so the mock is off.${hint}` };
}

function linesOfKey(call: Node, name: string): (number | undefined)[] {
  return descendantsOf(call).flatMap((node) =>
    'key' in node && nameOf(node.key) === name ? node.loc?.start.line : [],
  );
}

export function judgeModuleMocks(tally: Tally, sources: Sources): ModuleVerdicts {
  const verdicts: ModuleVerdicts = { findings: [], judged: 0, unjudged: 0 };
  for (const [place, facts] of tally.modules) {
    const at = sources.locate(place);
    const call =
      at && !at.source.hasChanged() && callAt(at, (each) => ['mock', 'doMock'].includes(methodOf(each)));
    const [first] = call ? call.arguments : [];
    if (!call || !first) continue;
    const { source, line } = at;
    verdicts[facts.isJudged ? 'judged' : 'unjudged']++;
    if (!facts.isJudged || facts.resolutions.length === 0 || source.isKept(line, call.loc?.end.line))
      continue;
    const written = first.type === 'ImportExpression' ? first.source : first;
    const path = stringIn(written) === undefined ? source.textOf(written) : `'${stringIn(written)}'`;
    const fault = faultOf(facts, path, (name) => source.isKept(...linesOfKey(call, name)));
    if (fault) verdicts.findings.push({ source, line, ...fault });
  }
  return verdicts;
}
