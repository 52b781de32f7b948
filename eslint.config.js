import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// The direction of imports within src/ is checked by dependency-cruiser.
const forbidImports = (folders, forbidden) => ({
  files: folders.map((folder) => `src/${folder}/**`),
  rules: { 'no-restricted-imports': ['error', { patterns: forbidden }] },
});

const RUNNERS = ['vitest', 'vitest/*', '@jest/*'];

export default defineConfig(
  { ignores: ['dist', '__tests__/fixtures/eslint', '__tests__/fixtures/types/examples.d.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.{js,cjs,mjs}'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['__tests__/fixtures/mocha/**'],
    languageOptions: {
      globals: Object.fromEntries(
        ['describe', 'it', 'before', 'beforeEach', 'afterEach', 'require', 'exports', 'setTimeout'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  { files: ['__tests__/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.build.json' } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  forbidImports(['core', 'matchers'], ['node:*', ...RUNNERS]),
  forbidImports(['node', 'syntax', 'features'], RUNNERS),
);
