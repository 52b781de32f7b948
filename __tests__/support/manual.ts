import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from './project';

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
