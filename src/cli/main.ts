#!/usr/bin/env node
import { realpathSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { switchImports } from './imports.js';
import { Project } from './project.js';
import { addSetupEntries } from './setup-entries.js';
import { summaryOf } from './summary.js';
import { addTypes, renameHidingFiles } from './types.js';

const USAGE = `Usage: npx mockwright migrate [--dry-run]

Sets up the project in this folder for mockwright, and switches its imports of ts-mockito,
jest-mock-extended and vitest-mock-extended. It loads the configs of your test runners, and runs no test.

  --dry-run   Show the changes as a diff, and write nothing.`;

async function migrate(isDryRun: boolean): Promise<number> {
  const project = new Project(realpathSync(process.cwd()), isDryRun);
  // An edit that no tool has confirmed yet must not outlast an interruption.
  process.on('exit', () => project.takeBack());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

  renameHidingFiles(project);
  switchImports(project);
  project.keep();
  const setUps = await addSetupEntries(project);
  project.keep();
  await addTypes(project, setUps);
  console.log(summaryOf(project));
  return project.hasWriteFailed ? 1 : 0;
}

async function main(): Promise<number> {
  let request;
  try {
    const options = { 'dry-run': { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const;
    request = parseArgs({ options, allowPositionals: true });
  } catch (error) {
    console.error(`${(error as Error).message.split('. ')[0]}.\n\n${USAGE}`);
    return 1;
  }
  const command = request.positionals.join(' ');
  if (request.values.help) {
    console.log(USAGE);
    return 0;
  }
  if (command === 'migrate') return migrate(request.values['dry-run'] === true);
  console.error(command === '' ? USAGE : `There is no command "${command}".\n\n${USAGE}`);
  return 1;
}

process.exitCode = await main();
