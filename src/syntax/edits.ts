import MagicString from 'magic-string';

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function applyEdits(source: string, edits: Edit[]): string {
  const result = new MagicString(source);
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start))
    result.remove(start, end).prependLeft(start, text);
  return result.toString();
}

export function lineBreakOf(source: string): string {
  return /\r\n|\n|\r/.exec(source)?.[0] ?? '\n';
}

/** The source with one more line at its end. */
export function withLine(source: string, line: string): string {
  const lineBreak = lineBreakOf(source);
  return source + (/(?:^|[\r\n])$/.test(source) ? '' : lineBreak) + line + lineBreak;
}
