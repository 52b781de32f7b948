// The child process. It reads a request, stores the reports that it makes, and prints the one that was asked for or why there is none.
import { readFileSync } from 'node:fs';
import { writeCache } from '../store/cache.js';
import { dropImpliedProbes, noteInput, readSource, type Inputs } from '../store/inputs.js';
import type { Report, Request } from '../store/report.js';
import { configFor, noteFolders } from './config.js';
import { loadCompiler } from './load.js';
import { filesBeside, isInSmallProject, requestOfOther } from './project-files.js';
import { Reporter } from './reporter.js';
import { Unknowable } from './unknowable.js';

/** A test process waits for this one. If that process has been killed, nobody needs the rest of the work. */
const { ppid } = process;
function checkWanted(): void {
  if (process.ppid !== ppid) process.exit(1);
}

async function answer(asked: Request): Promise<Report> {
  const inputs: Inputs = { files: {}, folders: {}, probes: {} };
  noteInput(inputs, 'files', __filename);
  const compiler = await loadCompiler(asked.file, inputs);
  const config = configFor(compiler, asked.file, inputs);
  if (config) noteFolders(config, inputs);

  const others =
    asked.isForProject || isInSmallProject(asked.file, config)
      ? filesBeside(asked.file, config).filter((file) => file !== asked.file)
      : [];
  const own = {
    ...asked,
    isDeep: asked.isDeep || /defaults['"]?\s*:\s*['"`]deep/.test(readSource(asked.file)),
  };
  const requests = [own, ...others.flatMap((file) => requestOfOther(file, asked) ?? [])];
  const reports = new Map<string, Report>();
  const programs = compiler.programsFor(
    requests.map(({ file }) => file),
    config,
  );
  for (const create of programs) {
    const open = requests.filter(({ file }) => !reports.has(file));
    if (open.length === 0) break;
    checkWanted();
    const reporter = new Reporter(create(), create === programs.at(-1));
    for (const request of open) {
      checkWanted();
      const report = reporter.reportOn(request);
      if (report) reports.set(request.file, report);
    }
  }
  if (!reports.has(asked.file)) throw new Unknowable(`${asked.file} cannot be read`);
  dropImpliedProbes(inputs);
  writeCache(reports, inputs);
  return reports.get(asked.file)!;
}

void answer(JSON.parse(readFileSync(0, 'utf8')) as Request)
  .catch((error: unknown) => {
    if (error instanceof Unknowable) return error.message;
    throw error;
  })
  .then((result) => process.stdout.write(JSON.stringify(result), () => process.exit(0)));
