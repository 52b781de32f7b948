// What can be told of source code from its text alone, for where the parser would cost too much. `src/syntax` has the parser.

/** Our functions that make mocks. */
export const MOCK_MAKERS = ['mock', 'mockFn', 'mockModule', 'spy', 'withMocks', 'replace'];

/** Finds a call of one of those, or an import that renames one. It skips `jest.mock(` and `text.replace(`. */
export const MAKES_MOCKS = new RegExp(
  `(?<!\\b(?:jest|vi)\\.)(?!(?<=\\.)replace)\\b(?:${MOCK_MAKERS.join('|')})(?:\\s*[<(]| as )`,
);

const IMPORT =
  /(?<=\b(?:from|import|require|module)\s*\(?\s*['"`]|<reference\s+(?:types|path)=['"])[^'"`\s]+(?=['"`])/g;

/** The modules that a text names, in any syntax. It may find some in comments and strings too. */
export function importsIn(text: string): string[] {
  return text.match(IMPORT) ?? [];
}

const ENDINGS = ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs'];

/** The files that an import of this path may mean, the likeliest first. */
export function filesMeantBy(path: string): string[] {
  const stems = new Set([path, path.replace(/\.[cm]?jsx?$/, ''), `${path}/index`]);
  return [path, ...[...stems].flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`))];
}
