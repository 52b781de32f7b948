import { realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { quietly } from '../../core/api/helpers.js';

/** The files of all the functions that are running, innermost first, as V8 states them. No source map applies to these. */
function runningFiles(): string[] {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  try {
    Error.stackTraceLimit = Infinity;
    Error.prepareStackTrace = (_error, sites): unknown => sites;
    Error.captureStackTrace(holder);
    return holder.stack!.flatMap((site) => (site.isAsync() ? [] : (site.getFileName() ?? [])));
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** Whether the top level of this very file is running, as opposed to that of a module which it imports. */
export function isEvaluating(path: string): boolean {
  const files = quietly(runningFiles);
  const loader = files.findIndex((file) => file.startsWith('node:internal/modules/'));
  const evaluated = (loader < 0 ? files : files.slice(0, loader)).map((file) =>
    file.startsWith('file:') ? fileURLToPath(file) : file,
  );
  return evaluated.includes(path) || evaluated.includes(realpathSync(path));
}
