#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { switchImports } from './imports.js';
import { Project } from './project.js';
import { addSetupEntries } from './setup-entries.js';
import { summaryOf } from './summary.js';
import { addTypes } from './types.js';

const USAGE = `Usage: npx mockwright migrate [--dry-run]

Sets up the project in this folder for mockwright, and switches its imports of ts-mockito,
jest-mock-extended and vitest-mock-extended.

  --dry-run   Show the changes as a diff, and write nothing.`;

function migrate(isDryRun: boolean): number {
  const project = new Project(process.cwd());
  switchImports(project);
  for (const setUp of addSetupEntries(project)) addTypes(project, setUp);
  const isWritten = isDryRun || project.save();
  console.log(summaryOf(project, isDryRun));
  return isWritten ? 0 : 1;
}

function main(): number {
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

process.exitCode = main();
