// Runs the shop's tests under both runners, and then one test that is meant to fail.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const JEST = ['jest/bin/jest.js', '--verbose'];
const VITEST = ['vitest/vitest.mjs', 'run', '--reporter=verbose'];

function show(heading, [program, ...flags], file, expectedStatus) {
  console.log(`\n===== ${heading} =====\n`);
  const path = join(import.meta.dirname, '../node_modules', program);
  const { status } = spawnSync(process.execPath, [path, ...flags, file], {
    cwd: import.meta.dirname,
    // Jest reports on stderr. One stream keeps each report under its heading.
    stdio: ['ignore', 'inherit', process.stdout],
  });
  if (status === expectedStatus) return;
  console.error(`\n${file} should have ended with status ${expectedStatus}, not ${status}.`);
  process.exit(1);
}

show('The shop under Jest', JEST, 'checkout.test.ts', 0);
show('The shop under Vitest', VITEST, 'checkout.test.ts', 0);
show('A DELIBERATELY BROKEN test, to show its report', JEST, 'broken.test.ts', 1);
console.log('\nThat last failure was deliberate. All is well.');
