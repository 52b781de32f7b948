import { resolve } from 'node:path';
import type { Node } from '@babel/types';
import { dottedName, stringIn } from '../../syntax/syntax.js';
import { chainOf, isCall, methodOf } from '../../syntax/calls.js';
import { checkedVariables, mayGiveCheckedMock } from './checked-mocks.js';
import { whyNotPlain } from './plain.js';
import { type Candidate, planRemovals } from './removal.js';
import { append, type Located, type Source, type Sources } from './sources.js';
import type { StubFacts, Tally } from './tally.js';

/** A line on which every stub went unused, in every file. */
export interface DeadLine extends Candidate {
  source: Source;
  line: number;
  /** A helper is any file but the one test file that reached the line. */
  kind: 'test' | 'set-up' | 'helper';
}

export interface StubVerdicts {
  dead: DeadLine[];
  /** How many lines were judged, and how many were passed over for their comment. */
  judged: number;
  kept: number;
  unjudged: { isUsed: boolean }[];
}

/** The places on one line. */
type Line = (Located & StubFacts)[];

/** The functions and methods at whose calls our own stubs are declared. */
const OURS = /^(?:when|calledWith|withImplementation|mock[A-Z]\w+)$/;

/** The call of `test`, or of a function like it, whose callback holds the node. */
function testAround(source: Source, node: Node): Node | undefined {
  let isInCallback = false;
  for (const outer of source.ancestorsOf(node)) {
    isInCallback ||= outer.type.endsWith('FunctionExpression');
    if (!isInCallback || !isCall(outer)) continue;
    const names = chainOf(outer)
      .map(({ callee }) => dottedName('tag' in callee ? callee.tag : callee))
      .join(' ');
    if (/\b(?:before|after|around)(?:Each|All)?\b|describe|\bsuite\b|^context\b/i.test(names))
      return undefined;
    const hasTitle =
      stringIn(outer.arguments[0]) !== undefined && !/^(?:jest|vi)\.|^mock/.test(names + methodOf(outer));
    if (hasTitle || /(?:^| )[fx]?(?:it|test|specify)(?![a-z])/.test(names)) return outer;
  }
  return undefined;
}

export function locateStubs(tally: Tally, sources: Sources): Map<Source, Line[]> {
  const [lines, bySource] = [new Map<string, Line>(), new Map<Source, Line[]>()];
  for (const [place, facts] of tally.stubs) {
    const at = sources.locate(place, facts.method ? new RegExp(`^${facts.method}$`) : OURS);
    if (at) append(lines, `${at.source.path}:${at.line}`, { ...at, ...facts });
  }
  for (const line of lines.values()) if (line[0]) append(bySource, line[0].source, line);
  return bySource;
}

function deadLineOf(source: Source, places: Line): DeadLine {
  const calls = [...new Set(places.map(({ call }) => call))].filter(isCall);
  const isHelper = places.some(({ files }) => [...files].some((file) => resolve(file) !== source.path));
  const isUnclear = places.some(({ call }) => !call);
  const obstacles = [
    isHelper && 'it is not in a test file, and a test that did not run may need it',
    source.hasChanged && 'the file has changed since its tests began',
    isUnclear && 'its line has several such calls',
    ...calls.map((call) => whyNotPlain(source, call)),
    ...places.map(({ guard }) => guard),
  ];
  // Where the call is unknown, so is its place, and the line is better read by someone.
  const kind = isHelper
    ? 'helper'
    : isUnclear || calls.some((call) => testAround(source, call))
      ? 'test'
      : 'set-up';
  const obstacle = obstacles.find((each) => typeof each === 'string');
  return { source, line: places[0]?.line ?? 0, kind, calls, obstacle, removals: [] };
}

export function judgeStubs(located: Map<Source, Line[]>, sources: Sources): StubVerdicts {
  const verdicts: StubVerdicts = { dead: [], judged: 0, kept: 0, unjudged: [] };
  for (const [source, lines] of located)
    sources.tryOn(source.path, () => {
      const checked = checkedVariables(source);
      const dead: DeadLine[] = [];
      for (const places of lines) {
        const [isUsed, isJudged] = [
          places.some((each) => each.isUsed),
          places.every((each) => each.isJudged),
        ];
        if (places.some(({ line, call }) => source.isKept(line, call?.loc?.end.line)))
          verdicts.kept += Number(isJudged);
        else if (!isJudged) verdicts.unjudged.push({ isUsed });
        else {
          verdicts.judged++;
          const isNeeded =
            isUsed || places.some(({ call }) => call && mayGiveCheckedMock(source, call, checked));
          if (!isNeeded) dead.push(deadLineOf(source, places));
        }
      }
      // `--fix` takes only the set-up's lines, so those come first to the variables that must keep a use.
      planRemovals(
        source,
        dead.sort((a, b) => a.kind.localeCompare(b.kind) || a.line - b.line),
      );
      verdicts.dead = verdicts.dead.concat(dead);
    });
  return verdicts;
}
