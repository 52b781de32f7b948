import type { Linter } from 'eslint';
import { filterReports, plugin } from './plugin.js';

filterReports();

const own: Linter.Config = {
  name: 'mockwright',
  // `files` would also add those files to the run, where no parser may be set up for them.
  ignores: ['**/*', '!**/*.{js,jsx,cjs,mjs,ts,tsx,cts,mts}'],
  languageOptions: { globals: { mockModule: 'readonly' } },
  plugins: { mockwright: plugin },
  // The rule reports nothing. As a warning it would not run under `--quiet`.
  rules: { 'mockwright/find-uses': 'error' },
};

/** A flat config that quiets what lint rules say of ordinary uses of mockwright. It can also be spread into a list. */
const config = Object.defineProperty(own, Symbol.iterator, { value: () => [own].values() }) as Linter.Config &
  Iterable<Linter.Config>;

export default config;
