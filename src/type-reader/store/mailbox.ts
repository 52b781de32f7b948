// How a test talks to a compiler that has stayed up. A mock cannot await, and files are the one channel that every
// kind of worker can use without that.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  watch,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { orNothing } from '../../core/base/values.js';
import { privateFolder } from '../../node/store.js';
import type { TypeGraph } from './graph.js';
import { digestOf } from './inputs.js';
import type { Server, Wanted } from './report.js';

/** In seconds. */
const PATIENCE = 60;
const SILENCE = 5;
const IDLE_LIMIT = 300;
const POLL = 100;

export interface Question {
  file: string;
  wanted: Wanted[];
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export function isUp(server: Server | undefined): server is Server {
  return server !== undefined && existsSync(server.mailbox) && isAlive(server.pid);
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/**
 * After a killed run, its pid may be another process's, as it often is in a container. So a process also counts as gone
 * once the file that it should change has stayed the same for some seconds. The result is given that file's time.
 */
export function watchForSilence(): (modified: number) => boolean {
  let last = { modified: NaN, since: 0 };
  return (modified) => {
    if (modified !== last.modified) last = { modified, since: process.uptime() };
    return process.uptime() - last.since > SILENCE;
  };
}

function post(path: string, message: unknown): void {
  writeFileSync(`${path}.draft`, JSON.stringify(message));
  renameSync(`${path}.draft`, path);
}

function take<T>(path: string): T {
  const text = readFileSync(path, 'utf8');
  rmSync(path);
  return JSON.parse(text) as T;
}

/** Gives the types along the wanted paths. Nothing if the server is gone. */
export function ask(server: Server | undefined, question: Question): TypeGraph['objects'] | undefined {
  if (!isUp(server)) return undefined;
  // Fake timers leave `uptime` alone. Threads share a pid.
  const start = process.uptime();
  const stem = join(server.mailbox, `${process.pid}-${start}-${digestOf(JSON.stringify(question))}`);
  const hasFallenSilent = watchForSilence();
  try {
    post(`${stem}.question`, question);
    while (!existsSync(`${stem}.answer`)) {
      const isIgnored = existsSync(`${stem}.question`) && hasFallenSilent(statSync(server.mailbox).mtimeMs);
      if (isIgnored || process.uptime() - start > PATIENCE) rmSync(server.mailbox, { recursive: true });
      if (!isUp(server)) return undefined;
      sleep(1);
    }
    return take(`${stem}.answer`);
  } catch {
    return undefined;
  }
}

/**
 * Makes this process a server for a project. A run needs two at most, that of its first file and that of the rest,
 * so older ones are told to go. They would pile up in watch mode.
 */
export function openMailbox(project: string, run: number): Server | undefined {
  const parent = privateFolder();
  if (!parent) return undefined;
  const prefix = `server-${run}-${digestOf(project)}-`;
  const mailbox = join(parent, `${prefix}${Date.now()}-${process.pid}`);
  try {
    const others = readdirSync(parent).filter((name) => name.startsWith(prefix));
    for (const name of others.sort().slice(0, -1))
      rmSync(join(parent, name), { recursive: true, force: true });
    mkdirSync(mailbox);
  } catch {
    return undefined;
  }
  process.on('exit', () => rmSync(mailbox, { recursive: true, force: true }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));
  return { pid: process.pid, mailbox };
}

/** Answers questions until the run has ended, or none has come for five minutes. */
export function serve(
  { mailbox }: Server,
  run: number,
  answer: (question: Question) => TypeGraph['objects'],
): void {
  let lastAsked = process.uptime();
  function look(): void {
    if (!existsSync(mailbox) || !isAlive(run) || process.uptime() - lastAsked > IDLE_LIMIT) process.exit(0);
    for (const name of readdirSync(mailbox).filter((each) => each.endsWith('.question'))) {
      post(join(mailbox, name.replace(/question$/, 'answer')), answer(take(join(mailbox, name))));
      lastAsked = process.uptime();
    }
  }
  setInterval(look, POLL);
  // Where a folder cannot be watched, polling alone is only slower.
  orNothing(() => watch(mailbox, look).on('error', () => undefined));
}
