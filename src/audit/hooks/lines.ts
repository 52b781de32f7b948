import { captureStack, type Site } from '../../core/base/location.js';
import type { AnyFunction } from '../../core/base/values.js';
import { pathOf } from '../../host/files.js';
import { positionDespiteSpies } from '../../host/position.js';

/** The line of a stack's first frame that is not ours, as `path:number`. Nothing for a line in a package. */
export function lineOf(site: Site): string | undefined {
  const position = positionDespiteSpies(site);
  return position && !/^node:|[\\/]node_modules[\\/]/.test(position.file)
    ? `${pathOf(position.file)}:${position.line}`
    : undefined;
}

const known = new Map<string, string | undefined>();

function compiledPlace(_error: unknown, [frame]: NodeJS.CallSite[]): string {
  return `${frame?.getFileName()} ${frame?.getPosition()}`;
}

/** The line that has called the function. A source map is slow, so each place in the compiled code is looked up once. */
export function callerOf(callee: AnyFunction): string | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = compiledPlace;
  const place = captureStack(callee, 1).stack!;
  Error.prepareStackTrace = prepareStackTrace;
  if (!known.has(place))
    known.set(place, /[\\/]node_modules[\\/]/.test(place) ? undefined : lineOf(captureStack(callee, 1)));
  return known.get(place);
}
