import type { Node } from '@babel/types';
import { dottedName, stringIn } from '../../source/syntax.js';
import { type Call, callAt, chainOf, isCall, methodOf } from './calls.js';
import { mayHoldCheckedMock } from './checked-mocks.js';
import { hasUnrunTests, unusedNameAfter } from './project.js';
import { isStubCall, type Removal, removalOf } from './removal.js';
import type { Source, Sources } from './sources.js';
import type { StubFacts, Tally } from './tally.js';

/** A line on which every stub went unused, in every file. */
export interface DeadLine {
  source: Source;
  line: number;
  isInTest: boolean;
  removals: Removal[];
}

export interface StubVerdicts {
  dead: DeadLine[];
  /** How many lines were judged, and how many were passed over for their comment. */
  judged: number;
  kept: number;
  unjudged: StubFacts[];
}

interface Line extends StubFacts {
  source: Source;
  line: number;
  /** For each place on the line, its call if that could be found. */
  calls: (Call | undefined)[];
}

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

function linesOf(tally: Tally, sources: Sources): Line[] {
  const lines = new Map<string, Line>();
  for (const [place, { isUsed, isJudged }] of tally.stubs) {
    const at = sources.locate(place);
    if (!at) continue;
    const key = `${at.file}:${at.line}`;
    const line = lines.get(key) ?? { source: at.source, line: at.line, calls: [], isUsed, isJudged };
    line.isUsed ||= isUsed;
    line.isJudged &&= isJudged;
    if (!isUsed) line.calls.push(at.source.hasChanged() ? undefined : callAt(at, isStubCall));
    lines.set(key, line);
  }
  return [...lines.values()];
}

/** Removals that would each be safe may not be so in this project, or after this run. */
function addObstacles(dead: DeadLine[], source: Source, isUnsure: boolean): void {
  const edits = dead.flatMap(({ removals }) =>
    removals.flatMap((removal) => ('edit' in removal ? removal.edit : [])),
  );
  for (const line of dead)
    line.removals = line.removals.map((removal) => {
      if (!('edit' in removal)) return removal;
      const unused = unusedNameAfter(source, removal.edit, edits);
      const obstacle = isUnsure
        ? 'a test file that did not run may need it'
        : unused && `${unused} would be left unused, which noUnusedLocals forbids`;
      return obstacle ? { what: removal.what, obstacle } : removal;
    });
}

function deadLinesIn(source: Source, unused: Line[], testFiles: Set<string>): DeadLine[] {
  const isNeeded = (call: Call | undefined): boolean =>
    call !== undefined && mayHoldCheckedMock(source, call, testAround(source, call));
  const lines = unused.filter((line) => line.source === source && !line.calls.some(isNeeded));
  const calls = new Set<Node>(lines.flatMap((line) => line.calls.filter(isCall)));
  const obstacle = source.hasChanged()
    ? 'the file has changed since its tests began'
    : 'the call was not found on this line';
  const dead = lines.map(({ line, calls: own }) => ({
    source,
    line,
    // Where the call is unknown, so is its place, and the line is better read by someone.
    isInTest: own.some((call) => !call || testAround(source, call)),
    removals: [...new Set(own)].map((call) =>
      call ? removalOf(source, call, calls) : { what: 'the stub', obstacle },
    ),
  }));
  addObstacles(dead, source, hasUnrunTests(source.path, testFiles));
  return dead;
}

export function judgeStubs(tally: Tally, sources: Sources): StubVerdicts {
  const all = linesOf(tally, sources);
  const lines = all.filter(
    ({ source, line, calls }) => !source.isKept(line, ...calls.map((call) => call?.loc?.end.line)),
  );
  const judged = lines.filter(({ isJudged }) => isJudged);
  const unused = judged.filter(({ isUsed }) => !isUsed);
  const files = new Set(unused.map(({ source }) => source));
  return {
    dead: [...files].flatMap((source) => deadLinesIn(source, unused, tally.testFiles)),
    judged: judged.length,
    kept: all.filter(({ isJudged }) => isJudged).length - judged.length,
    unjudged: lines.filter(({ isJudged }) => !isJudged),
  };
}
