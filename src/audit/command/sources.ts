import { readFileSync, statSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import type { Comment, Node } from '@babel/types';
import { getOrCreate } from '../../core/base/values.js';
import { parseFile } from '../../syntax/parse.js';
import { readText } from '../../syntax/project-files.js';
import { childrenOf, isAt, nameOf, Unsafe, whyUnsafe } from '../../syntax/syntax.js';
import { type Variable, variablesIn } from '../../syntax/variables.js';
import { type Place, positionOf } from '../events.js';
import { accessIn, type Call, isCall, methodOf, nameNodeOf } from '../../syntax/calls.js';
import type { Position } from '../../core/base/location.js';
import { pathOf } from '../../node/files.js';

const KEEP = /\/\/\s*mockwright: keep$/;

export function shownPath(path: string): string {
  return relative(process.cwd(), path).split(sep).join('/');
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  getOrCreate(lists, key, () => []).push(value);
}

/** One of the user's files, as it is after the run. */
export class Source {
  readonly text: string;
  /** Each node with its parent, outer ones first. */
  readonly parents = new Map<Node, Node | undefined>();
  readonly variables: Map<Node, Variable>;
  readonly commentsByLine = new Map<number, Comment[]>();
  readonly omitsSemicolons: boolean;
  readonly hasChanged: boolean;
  private readonly callsByLine = new Map<number | undefined, Call[]>();
  private readonly lines: string[];

  /** `startOfRun` is the time at which the run's positions held for it. */
  constructor(
    readonly path: string,
    startOfRun: number,
  ) {
    this.text = readText(path);
    this.hasChanged = statSync(path).ctimeMs > startOfRun;
    this.lines = this.text.split(/\r\n|[\n\r\u2028\u2029]/);
    const { program, comments } = parseFile(path, this.text);
    this.parents.set(program, undefined);
    for (const node of this.parents.keys()) {
      for (const child of childrenOf(node)) this.parents.set(child, node);
      if (isCall(node)) append(this.callsByLine, nameNodeOf(node).loc?.start.line, node);
    }
    for (const comment of comments ?? [])
      for (const line of new Set([comment.loc?.start.line, comment.loc?.end.line]))
        append(this.commentsByLine, line, comment);
    this.variables = variablesIn(this.parents);
    this.omitsSemicolons = [...this.parents.keys()].some(
      (node) =>
        /^(?:ExpressionStatement|(?:Variable|Import|Export\w+)Declaration)$/.test(node.type) &&
        this.text[(node.end ?? 0) - 1] !== ';',
    );
  }

  textOfLine(line: number): string {
    return this.lines[line - 1]?.trim() ?? '';
  }

  textOf({ start, end }: Node): string {
    return this.text.slice(start ?? 0, end ?? 0);
  }

  /** Whether one of the lines ends in the comment that keeps it out of the audit. */
  isKept(...lines: (number | undefined)[]): boolean {
    return lines.some((line) => line !== undefined && KEEP.test(this.textOfLine(line)));
  }

  /** The nodes around one, innermost first. */
  ancestorsOf(node: Node): Node[] {
    const ancestors: Node[] = [];
    for (let outer = this.parents.get(node); outer; outer = this.parents.get(outer)) ancestors.push(outer);
    return ancestors;
  }

  /** The name of what is called. For a renamed import, that is the name which its module exports. */
  nameOf(call: Call): string {
    const declaration = this.variables.get(call.callee)?.declaration;
    return declaration?.type === 'ImportSpecifier' ? nameOf(declaration.imported) : methodOf(call);
  }

  /** The calls on a line that may be one of a method with this name. `mock[name](…)` and `method.call(…)` may be any. */
  callsOn(line: number, name: RegExp): Call[] {
    return (this.callsByLine.get(line) ?? []).filter(
      (call) =>
        name.test(this.nameOf(call)) ||
        accessIn(call.callee)?.computed ||
        /^(?:call|apply)$/.test(methodOf(call)),
    );
  }
}

/** A place of the run in the user's code. It has no call if its line has several, and its column is not exact. */
export interface Located {
  source: Source;
  line: number;
  call: Call | undefined;
}

/** Gives where a position in a compiled file comes from. A runner applies only the source maps that it has made itself. */
function originsIn({ text, path }: Source): ((position: Position) => Position) | undefined {
  const link = /^\/\/[#@] sourceMappingURL=(\S+)\s*(?![^])/m.exec(text)?.[1];
  if (!link) return undefined;
  const isInline = link.startsWith('data:');
  const mapFile = isInline ? path : pathOf(resolve(dirname(path), link));
  let map: SourceMap;
  try {
    const json = isInline ? Buffer.from(link.replace(/^.*?,/, ''), 'base64') : readFileSync(mapFile);
    map = new SourceMap(JSON.parse(json.toString()) as SourceMapPayload);
  } catch {
    throw new Unsafe('it is compiled, and its source map cannot be read');
  }
  const { sourceRoot = '' } = map.payload;
  return (position) => {
    const entry = map.findEntry(position.line - 1, position.column - 1);
    if (!('originalSource' in entry)) return position;
    const file = pathOf(resolve(dirname(mapFile), sourceRoot, pathOf(entry.originalSource)));
    return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  };
}

export class Sources {
  /** The files that are not judged, each with the reason. */
  readonly skipped = new Map<string, string>();
  private readonly files = new Map<string, { source: Source; originOf: ReturnType<typeof originsIn> }>();

  constructor(private readonly startOfRun: number) {}

  /**
   * Finds the call of a method with this name that a place stands for. If there is none, the stack and the file
   * disagree, and then no position in that file can be trusted.
   */
  locate(place: Place, name: RegExp): Located | undefined {
    const position = positionOf(place);
    const ran = this.open(position.file);
    const { file, line, column } = ran?.originOf?.(position) ?? position;
    const source = this.open(file)?.source;
    if (!source) return undefined;
    const calls = source.callsOn(line, name);
    const doubt = source.hasChanged
      ? 'it has changed since its tests began'
      : "the run's line numbers do not fit it, as with source-map-support or a transform that gives no source map";
    if (calls.length === 0) this.skipped.set(source.path, doubt);
    // Where a compiler has rewritten an imported name, the position is that of the parenthesis after it.
    const isThere = (call: Call): boolean =>
      [column, column - 1].some((each) => isAt(nameNodeOf(call), { line, column: each }));
    return { source, line, call: calls.length === 1 ? calls[0] : calls.find(isThere) };
  }

  /** Runs work on a file, and skips the file if that is not possible. */
  tryOn(path: string, work: () => void): void {
    const why = this.skipped.get(path) ?? whyUnsafe(work);
    if (why) this.skipped.set(path, why);
  }

  private open(file: string): ReturnType<typeof this.files.get> {
    const path = resolve(file);
    if (!this.files.has(path))
      this.tryOn(path, () => {
        const source = new Source(path, this.startOfRun);
        this.files.set(path, { source, originOf: originsIn(source) });
      });
    return this.files.get(path);
  }
}
