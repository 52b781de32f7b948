import { quietly } from './mode.js';
import { shared } from './shared.js';
import { despiteSpies } from './unspied.js';
import { type AnyFunction, orNothing, withProperty } from './values.js';

/** A captured stack. V8 turns it into text when `stack` is first read, which costs far more than capturing it. */
export interface Site {
  readonly stack?: string;
}

export interface Position {
  file: string;
  line: number;
  column: number;
}

const v8Error = Error as {
  stackTraceLimit?: number;
  captureStackTrace?(holder: object, below?: AnyFunction): void;
};

// Three frames reach the user's line from inside `Array.map` or a thin helper. Each further frame slows every stub
// down.
const SITE_FRAMES = 3;
const ERROR_FRAMES = 40;
/** `at name (file:1:2)`, `at file:1:2` or `name@file:1:2`. A file's path may have parentheses of its own. */
const FRAME = /^\s*(?:at (?:async )?(?:[^(]*? \((?=.*\)$))?|[^@\s]*@)(.+?):(\d+):(\d+)\)?$/;
const FOREIGN_FILE = /^node:|[\\/]node_modules[\\/]/;

/**
 * Captures the frames that lie below the function `below`. V8 also pays for each frame that it skips, so hot paths
 * call this directly and not through a helper.
 */
export function captureStack(below?: AnyFunction, frames = below ? SITE_FRAMES : ERROR_FRAMES): Site {
  if (!v8Error.captureStackTrace) return new Error();
  const site = {};
  const limit = v8Error.stackTraceLimit;
  v8Error.stackTraceLimit = frames;
  v8Error.captureStackTrace(site, below);
  v8Error.stackTraceLimit = limit;
  return site;
}

function positionOf(frame: string): Position | undefined {
  const [, file, line, column] = FRAME.exec(frame) ?? [];
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) };
}

export function unescapePath(path: string): string {
  return orNothing(() => decodeURIComponent(path)) ?? path;
}

/**
 * swc 1.16 names a source by `file://` and its path with no escapes. Jest reads that as a URL, so a stack loses all that
 * follows a `#` or a `?`, and has `%20` as a space. V8 still knows the file that ran.
 */
function withTruePath(frame: string, call: NodeJS.CallSite): string {
  const file = call.getFileName() ?? 'file:';
  const misread = file.startsWith('file:') ? file : unescapePath(file.replace(/[#?].*/, ''));
  return misread === file ? frame : frame.replace(`${misread}:`, () => `${file}:`);
}

/** Jest 30.5 applies source maps through the `Error` outside its sandbox, to which Node falls back. The host sets it here. */
export const outerRealm = shared('outer realm', () => ({ Error }));

/** The frames to which the runner has applied no source map, as `file:line:column`, each with its offset in the code that ran. */
const unmapped = shared('unmapped frames', () => new Map<string, number>());
const PAST_THE_LINE = 1_000_000;

/** A source map has no entry for a column past the end of a line, so only a frame without one keeps such a column. */
function noteIfUnmapped(
  frame: string,
  call: NodeJS.CallSite,
  format: (call: NodeJS.CallSite) => string,
): void {
  const place = `${call.getFileName()}:${call.getLineNumber()}:${call.getColumnNumber()}`;
  if (!/\.[cm]?tsx?:/.test(place) || !frame.includes(place)) return;
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(call)).map((name): [string, unknown] => [
    name,
    (Reflect.get(call, name) as AnyFunction).bind(call),
  ]);
  // The runners copy a call site by the methods of its prototype.
  const moved = Object.create({
    ...Object.fromEntries(methods),
    getColumnNumber: () => PAST_THE_LINE,
    toString: () => `:${PAST_THE_LINE}`,
  }) as NodeJS.CallSite;
  if (format(moved).includes(`:${PAST_THE_LINE}`)) unmapped.set(place, call.getPosition());
}

/** If no source map has been applied to the position: its offset in the code that ran. */
export function unmappedOffsetOf({ file, line, column }: Position): number | undefined {
  return unmapped.get(`${file}:${line}:${column}`);
}

/* eslint-disable @typescript-eslint/unbound-method -- the formatter needs no receiver */
function stackOf(site: Site): string {
  const format = Error.prepareStackTrace ?? outerRealm.Error.prepareStackTrace;
  if (!format) return String(site.stack);
  function formatAndRepair(error: Error, calls: NodeJS.CallSite[]): string {
    const formatOne = (call: NodeJS.CallSite): string => String(format(error, [call])).replace(/^[^]*\n/, '');
    // Looking for the source map of a package's file takes long, and no report needs it.
    const isForeign = (call: NodeJS.CallSite): boolean => FOREIGN_FILE.test(call.getFileName() ?? '');
    const hasOwn = calls.some((call) => call.getFileName() && !isForeign(call));
    const frames = calls.map((call) => {
      if (hasOwn && isForeign(call)) return `    at ${(call as { toString(): string }).toString()}`;
      const frame = withTruePath(formatOne(call), call);
      noteIfUnmapped(frame, call, formatOne);
      return frame;
    });
    return ['Error', ...frames].join('\n');
  }
  return withProperty(Error, 'prepareStackTrace', formatAndRepair, () => String(site.stack));
}
/* eslint-enable @typescript-eslint/unbound-method */

function framesOf(site: Site): string[] {
  return despiteSpies(() => stackOf(site))
    .split('\n')
    .filter((line) => FRAME.test(line));
}

let libraryFolder: string | undefined;

/** The folder that holds the bundles of both module formats, or the source when that is run as it is. */
function findLibraryFolder(): string {
  const ownFile = positionOf(framesOf(captureStack(undefined, 1))[0] ?? '')?.file ?? '';
  return ownFile
    .replace(/^file:\/\//, '')
    .replace(/(?:(?:cjs|esm|audit|type-reader|core[\\/]base)[\\/])?[^\\/]*$/, '');
}

/** A frame names its file by a path or by a URL, in which spaces and the like are escaped. */
export function isOwnFrame(line: string): boolean {
  const folder = (libraryFolder ??= findLibraryFolder());
  const isInFolder = (text: string): boolean => text.includes(folder) || text.includes(unescapePath(folder));
  return folder !== '' && FRAME.test(line) && (isInFolder(line) || isInFolder(unescapePath(line)));
}

/** The frames of a site, starting at the user's own line. */
export function userFrames(site: Site): string[] {
  return quietly(() => {
    const frames = framesOf(site).filter((frame) => !isOwnFrame(frame));
    const first = frames.findIndex((frame) => !FOREIGN_FILE.test(positionOf(frame)?.file ?? ''));
    return first > 0 ? frames.slice(first) : frames;
  });
}

export function userPosition(site: Site | undefined): Position | undefined {
  return site && positionOf(userFrames(site)[0] ?? '');
}

/** The host sets how a file is named: by its path from the folder in which the run began, which a terminal can link. */
export const project = shared('project', () => ({ relative: (file: string): string => file }));

/** `file:line`. A column is left out because runners would take the text for a stack frame. */
export function formatPosition({ file, line }: Position): string {
  // A browser applies no source map to a stack, so its lines are those of the compiled file.
  return /^https?:/.test(file)
    ? file.replace(/\?.*$/, '').replace(/^.*\//, '')
    : `${project.relative(file)}:${line}`;
}

export function formatSite(site: Site | undefined): string | undefined {
  const position = userPosition(site);
  return position && formatPosition(position);
}
