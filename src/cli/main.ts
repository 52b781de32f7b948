#!/usr/bin/env node
import { parseArgs } from 'node:util';

const USAGE = `Usage: npx mockwright migrate [--dry-run]
       npx mockwright audit [--check] [--fix | --fix-all] -- <command>

migrate sets up the project in this folder for mockwright, and switches its imports of ts-mockito,
jest-mock-extended and vitest-mock-extended. It loads the configs of your test runners, and runs no test.

  --dry-run   Show the changes as a diff, and write nothing.

audit runs your tests, as in "audit -- npx vitest run", and lists the module mocks and stubs that do nothing.

  --check     Exit with status 1 if one is left, or if nothing could be judged.
  --fix       After a green run, remove the plain dead stubs of the set-up, and run the tests again.
  --fix-all   Remove those in the bodies of tests too.`;

function refuse(reason?: string): number {
  console.error(reason ? `${reason}.\n\n${USAGE}` : USAGE);
  return 1;
}

async function main(argv: string[]): Promise<number> {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const [args, tests] = [argv.slice(0, end), argv.slice(end + 1)];
  const isAudit = args.includes('audit');
  const flags = isAudit ? ['check', 'fix', 'fix-all'] : ['dry-run'];
  let request;
  try {
    request = parseArgs({
      args,
      options: {
        ...Object.fromEntries(flags.map((flag) => [flag, { type: 'boolean' }])),
        help: { type: 'boolean', short: 'h' },
      },
      allowPositionals: true,
    });
  } catch (error) {
    return refuse((error as Error).message.split('. ')[0]);
  }
  const command = request.positionals.join(' ');
  const isSet = (flag: string): boolean => flag in request.values;
  if (request.values.help) {
    console.log(USAGE);
    return 0;
  }
  if (command === 'migrate' && tests.length === 0)
    return (await import('../migrate/migrate.js')).migrate(isSet('dry-run'));
  if (command === 'audit' && tests[0]?.trim()) {
    const fixes = isSet('fix-all')
      ? (['set-up', 'test'] as const)
      : isSet('fix')
        ? (['set-up'] as const)
        : [];
    return (await import('../audit/command/index.js')).audit(tests, { isCheck: isSet('check'), fixes });
  }
  if (isAudit) return refuse('audit needs the command that runs your tests, after --');
  return refuse(command && `There is no command "${[command, ...tests].join(' ')}"`);
}

process.exitCode = await main(process.argv.slice(2));
