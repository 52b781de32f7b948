import { readFileSync, statSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Node } from '@babel/types';
import type { Position } from '../../core/base/location.js';
import { decode, type Decoded } from '../../source/encoding.js';
import { parseProgram } from '../../source/parse.js';
import { childrenOf } from '../../source/syntax.js';
import { type Place, positionOf } from '../events.js';

const KEEP = /\/\/\s*mockwright: keep$/;

export function shownPath(path: string): string {
  return relative(process.cwd(), path).split(sep).join('/');
}

/** What the work gives, or nothing if a file that it needs is missing or does not parse. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** One of the user's files, as it is after the run. */
export class Source {
  readonly decoded: Decoded;
  /** Each node with its parent, outer ones first. It is empty if the file does not parse. */
  readonly parents = new Map<Node, Node | undefined>();
  private readonly lines: string[];

  constructor(
    readonly path: string,
    /** The run's positions hold for the file as it was at this time. */
    public validAt: number,
  ) {
    this.decoded = decode(readFileSync(path));
    this.lines = this.decoded.text.split(/\r\n|[\n\r\u2028\u2029]/);
    const program = attempt(() => parseProgram(path, this.decoded.text));
    if (program) this.parents.set(program, undefined);
    for (const node of this.parents.keys())
      for (const child of childrenOf(node)) this.parents.set(child, node);
  }

  hasChanged(): boolean {
    return (attempt(() => statSync(this.path).ctimeMs) ?? Infinity) > this.validAt;
  }

  textOfLine(line: number): string {
    return this.lines[line - 1]?.trim() ?? '';
  }

  textOf({ start, end }: Node): string {
    return this.decoded.text.slice(start ?? 0, end ?? 0);
  }

  /** Whether one of the lines ends in the comment that keeps it out of the audit. */
  isKept(...lines: (number | undefined)[]): boolean {
    return lines.some((line) => line !== undefined && KEEP.test(this.textOfLine(line)));
  }

  /** The nodes around one, innermost first. */
  ancestorsOf(node: Node): Node[] {
    const parent = this.parents.get(node);
    return parent ? [parent, ...this.ancestorsOf(parent)] : [];
  }
}

export interface Located extends Position {
  source: Source;
}

/** Where a position in a compiled file comes from. A runner applies only the source maps that it has made itself. */
function originOf({ source, line, column }: Located): Position | undefined {
  const link = /^\/\/[#@] sourceMappingURL=(\S+)\s*(?![^])/m.exec(source.decoded.text)?.[1];
  if (!link) return undefined;
  const url = new URL(link, pathToFileURL(source.path));
  const isInline = url.protocol === 'data:';
  const json = isInline ? Buffer.from(link.replace(/^.*?,/, ''), 'base64') : readFileSync(url);
  const payload = JSON.parse(json.toString()) as SourceMapPayload;
  const entry = new SourceMap(payload).findEntry(line - 1, column - 1);
  if (!('originalSource' in entry)) return undefined;
  const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, '/') : '';
  const file = fileURLToPath(
    new URL(root + entry.originalSource, isInline ? pathToFileURL(source.path) : url),
  );
  return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

export class Sources {
  private readonly files = new Map<string, Source | undefined>();

  constructor(private readonly startOfRun: number) {}

  /** A place in the code that the user wrote. Nothing if its file is gone. */
  locate(place: Place): Located | undefined {
    const ran = this.at(positionOf(place));
    const origin = ran && attempt(() => originOf(ran));
    const written = origin && this.at(origin);
    if (!written) return ran;
    // An edit after the compilation has moved the lines just as one during the run has.
    written.source.validAt = Math.min(written.source.validAt, statSync(ran.file).ctimeMs);
    return written;
  }

  private at(position: Position): Located | undefined {
    const { file } = position;
    if (!this.files.has(file))
      this.files.set(
        file,
        attempt(() => new Source(file, this.startOfRun)),
      );
    const source = this.files.get(file);
    return source && { ...position, source };
  }
}
