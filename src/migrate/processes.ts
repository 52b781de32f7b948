import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { orNothing } from '../core/base/values.js';
import { findAbove } from '../node/store.js';

const SECONDS = 60;

/** The package.json of a package, as code in the folder would find it. `NODE_PATH` does not count, since it is set only for this process. */
export function findPackage(name: string, folder: string): string | undefined {
  const [from, manifest] = [join(folder, 'index.js'), `${name}/package.json`];
  if (process.versions.pnp) return orNothing(() => createRequire(from).resolve(manifest));
  return findAbove(from, `node_modules/${manifest}`);
}

/** The script behind a package's command. */
export function binOf(manifest: string, command: string): string {
  const { bin } = JSON.parse(readFileSync(manifest, 'utf8')) as { bin: string | Record<string, string> };
  return join(dirname(manifest), typeof bin === 'string' ? bin : bin[command]!);
}

export interface Output {
  stdout: string;
  /** Why it failed, on one line. */
  failure: string | undefined;
}

const running = new Set<ChildProcess>();

/** A config may have started processes of its own, so the whole group goes. */
function kill(child: ChildProcess): void {
  try {
    process.kill(-child.pid!, 'SIGKILL');
  } catch {
    child.kill('SIGKILL');
  }
}

process.on('exit', () => running.forEach(kill));

function failureIn(stderr: string): string {
  const lines = stripVTControlCharacters(stderr)
    .split('\n')
    .map((line) => line.replace(/^[\s●]+/, '').trim())
    .filter((line) => /\w/.test(line) && !line.startsWith('at '));
  const start = Math.max(
    0,
    lines.findIndex((line) => /^(?:\w* ?Error|error)\b/.test(line)),
  );
  return lines
    .slice(start, start + 3)
    .join(' ')
    .slice(0, 400)
    .replace(/\.$/, '');
}

/** Runs a script of Node with no input, for a limited time. */
export function runNode(args: string[], cwd: string, env: Record<string, string> = {}): Promise<Output> {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, detached: process.platform !== 'win32' };
    const child = spawn(process.execPath, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    const text = { stdout: '', stderr: '' };
    const timer = setTimeout(() => finish(`it gave no answer in ${SECONDS} seconds`), SECONDS * 1000);
    function finish(failure: string | undefined): void {
      clearTimeout(timer);
      if (running.delete(child)) kill(child);
      resolve({ stdout: text.stdout, failure });
    }
    running.add(child);
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (part: string) => (text[name] += part));
    child.on('error', (error) => finish(error.message));
    child.on('close', (status) =>
      finish(status === 0 ? undefined : failureIn(text.stderr) || `it ended with status ${status}`),
    );
  });
}
