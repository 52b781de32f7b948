import type { Config } from 'jest';

const config: Config = {
  testMatch: ['<rootDir>/__tests__/**/*.test.ts'],
  // The tests under tools/ start Mocha, ESLint and the command line, so one runner is enough to drive them.
  testPathIgnorePatterns: ['/fixtures/', '/compat/', '/tools/'],
  maxWorkers: '100%',
  setupFilesAfterEnv: ['mockwright/jest'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  testTimeout: 180_000,
  injectGlobals: false,
};

export default config;
