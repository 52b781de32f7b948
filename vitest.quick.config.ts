// The tests that start no other process, against the source.
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  test: {
    include: ['__tests__/**/*.test.ts'],
    // The tests of `defaults` and the table of negative checks start the compiler, which needs a build.
    exclude: [
      '**/fixtures/**',
      '**/compat/**',
      '**/defaults/**',
      '**/{negative-checks,bare-reads}.*',
      '**/*.e2e.test.ts',
    ],
    setupFiles: [source('setup/vitest/index.ts')],
    testTimeout: 60_000,
    maxWorkers: '100%',
    env: { MOCKWRIGHT_QUICK: '1' },
    alias: [
      { find: '@jest/globals', replacement: 'vitest' },
      { find: /^mockwright$/, replacement: source('index.ts') },
      { find: /^mockwright\/(ts-mockito|mock-extended)$/, replacement: source('drop-in/$1/index.ts') },
    ],
    coverage: { include: ['src/**'], exclude: ['src/{cli,eslint,migrate,setup,type-reader}/**'] },
  },
});
