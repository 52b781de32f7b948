import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repository, runner } from './project';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repository, 'docs')).map((name) => `docs/${name}`),
];

export const textOf = (page: string) => readFileSync(join(repository, page), 'utf8');

/** The code blocks of a page that are in this language. */
export function blocksOf(page: string, language: string) {
  return [...textOf(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);
}

export const GLOBALS = runner === 'jest' ? '@jest/globals' : 'vitest';

/** The manual is written for Vitest, and says what differs under Jest. */
export function forThisRunner(code: string) {
  if (runner === 'vitest') return code;
  return code
    .replace(/import \{ (expect, )?test, vi \} from 'vitest';/, '')
    .replace("from 'vitest'", `from '${GLOBALS}'`)
    .replace(
      /\(('.*'), \(original\) =>\s+mockModule\(\{ original/,
      '($1, () => mockModule({ original: jest.requireActual($1)',
    )
    .replace(/\bvi\./g, 'jest.')
    .replace('mockwright/vitest', 'mockwright/jest');
}
