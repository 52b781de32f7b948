import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['__tests__/**/*.test.ts'],
    // The tests under compat/ need what scripts/compat.js installs.
    exclude: ['**/fixtures/**', ...(process.env.MOCKWRIGHT_INSTALLATION ? [] : ['**/compat/**'])],
    setupFiles: ['mockwright/vitest'],
    testTimeout: 180_000,
    maxWorkers: '100%',
    // The suite is written once, against Jest's names.
    alias: { '@jest/globals': 'vitest' },
    // Loaded by Node, as it is once installed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
