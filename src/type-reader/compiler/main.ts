// The compiler's process. It reads a request, stores the reports that it makes, and prints the one that was asked for or why
// there is none. If some of their types are unread, it then stays up for the run.
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { type Entry, storedServerOf, storeEntry, storeInputs } from '../store/cache.js';
import type { TypeGraph } from '../store/graph.js';
import { dropImpliedProbes, noInputs, noteInput } from '../store/inputs.js';
import { isAlive, openMailbox, type Question, serve } from '../store/mailbox.js';
import type { Report, Request, Server } from '../store/report.js';
import { configFor, noteFolders } from './config.js';
import { hasUnread } from './explore.js';
import { loadCompiler } from './load.js';
import { filesBeside, isInSmallProject, requestOfOther } from './project-files.js';
import { type Finding, Reporter } from './reporter.js';
import { Unknowable } from './unknowable.js';

const asked = JSON.parse(readFileSync(0, 'utf8')) as Request;
const finished = new Map<string, { reporter: Reporter; entry: Entry }>();
let server: Server | undefined;

/** If the run has been killed, nobody needs the rest of the work. */
function checkWanted(): void {
  if (!isAlive(asked.run)) process.exit(1);
}

async function compile(): Promise<Report> {
  const inputs = noInputs();
  noteInput(inputs, 'files', __filename);
  const compiler = await loadCompiler(asked.file, inputs);
  const config = configFor(compiler, asked.file, inputs);
  if (config) noteFolders(config, inputs);

  const isForProject = asked.isForProject || isInSmallProject(asked.file, config);
  const others = isForProject ? filesBeside(asked.file, config).filter((file) => file !== asked.file) : [];
  const requests = [asked, ...others.flatMap((file) => requestOfOther(file, asked) ?? [])];
  const findings = new Map<string, Finding & { reporter: Reporter }>();
  const programs = compiler.programsFor(
    requests.map(({ file }) => file),
    config,
  );
  for (const create of programs) {
    const open = requests.filter(({ file }) => !findings.has(file));
    if (open.length === 0) break;
    checkWanted();
    const reporter = new Reporter(create(), create === programs.at(-1), inputs);
    for (const request of open) {
      checkWanted();
      const finding = reporter.reportOn(request);
      if (finding) findings.set(request.file, { ...finding, reporter });
    }
  }
  if (!findings.has(asked.file)) throw new Unknowable(`${asked.file} cannot be read`);

  dropImpliedProbes(inputs);
  const shared = storeInputs(asked.file, inputs);
  for (const [file, { reporter, ...finding }] of findings) {
    if (hasUnread(finding.report.objects))
      finding.report.server = server ??= openMailbox(config?.path ?? '', asked.run);
    finished.set(file, { reporter, entry: { ...finding, ...shared } });
    storeEntry(file, finished.get(file)!.entry);
  }
  return findings.get(asked.file)!.report;
}

function readMore({ file, wanted }: Question): TypeGraph['objects'] {
  const { reporter, entry } = finished.get(file)!;
  const objects = reporter.readWanted(entry.report, wanted);
  // A later compiler may have replaced the entry.
  if (storedServerOf(file)?.mailbox === server!.mailbox) storeEntry(file, entry);
  return objects;
}

function stayOrLeave(): void {
  if (!server) process.exit(0);
  // Windows would keep the project's folder from being deleted.
  process.chdir(tmpdir());
  serve(server, asked.run, readMore);
}

void compile()
  .catch((error: unknown) => {
    if (error instanceof Unknowable) return error.message;
    throw error;
  })
  .then((result) => process.stdout.write(`${JSON.stringify(result)}\n`, stayOrLeave));
