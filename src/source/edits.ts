export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function applyEdits(source: string, edits: Edit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, { start, end, text }) => result.slice(0, start) + text + result.slice(end), source);
}

export function lineBreakOf(source: string): string {
  return /\r\n|\n|\r/.exec(source)?.[0] ?? '\n';
}

/** The source with one more line at its end. */
export function withLine(source: string, line: string): string {
  const lineBreak = lineBreakOf(source);
  return source + (/(?:^\uFEFF?|[\r\n])$/.test(source) ? '' : lineBreak) + line + lineBreak;
}
