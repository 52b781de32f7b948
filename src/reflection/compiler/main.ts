// The child process. It is given a file, a line and a column, and prints a report of that file's
// mocks or why there is none.
import { resolve } from 'node:path';
import { writeCache } from '../cache.js';
import { dropImpliedProbes, noteInput, type Inputs } from '../inputs.js';
import { creationAt, type Point, type Report } from '../report.js';
import { callsIn, creationOf } from './creations.js';
import { loadCompiler } from './load.js';
import { programsFor } from './program.js';
import { isSelfContained } from './reach.js';
import { Unknowable } from './unknowable.js';

function reportOn(file: string, asked: Point): Report {
  const inputs: Inputs = { files: {}, folders: {}, probes: {} };
  noteInput(inputs, 'files', __filename);
  const ts = loadCompiler(file, inputs);
  const createProgram = programsFor(ts, file, inputs);

  function attempt(withPackages: boolean): Report | undefined {
    const program = createProgram(withPackages);
    const source = program.getSourceFile(file);
    if (!source) throw new Unknowable(`${file} cannot be read`);
    const calls = callsIn(ts, program, source);
    if (!withPackages && !calls.every((call) => isSelfContained(ts, program, call))) return undefined;
    return { creations: calls.map((call) => creationOf(ts, program, call)), withPackages, inputs };
  }

  const quick = attempt(false);
  const report = quick && creationAt(quick, asked) ? quick : attempt(true)!;
  dropImpliedProbes(inputs);
  writeCache(file, report);
  return report;
}

const [file, line, column] = process.argv.slice(2);
const result = Unknowable.orCause(() => reportOn(resolve(file!), [Number(line), Number(column)]));
process.stdout.write(JSON.stringify(result));
