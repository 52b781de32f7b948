import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Change, Project } from './project.js';

function diffOf({ path, before, after }: Change): string {
  const from = before === undefined ? '/dev/null' : `a/${path}`;
  return createTwoFilesPatch(from, `b/${path}`, before ?? '', after ?? '', undefined, undefined, {
    context: 2,
    headerOptions: FILE_HEADERS_ONLY,
  });
}

export function summaryOf(project: Project, ifUnchanged = 'Nothing to change.'): string {
  const { isDryRun } = project;
  const section = (heading: string, items: Set<string>): string[] =>
    items.size > 0 ? [[heading, ...items].join('\n')] : [];
  const changes = project.changes();
  const listed = changes.map(({ path, reasons }) => `  ${path}: ${[...reasons].join(', ')}`);
  const files = `${changes.length} file${changes.length === 1 ? '' : 's'}`;
  return [
    ...(isDryRun ? changes.map((change) => diffOf(change).trimEnd()) : []),
    changes.length === 0
      ? ifUnchanged
      : [`${isDryRun ? 'Would change' : 'Changed'} ${files}:`, ...listed].join('\n'),
    ...(isDryRun && changes.length > 0
      ? ['A dry run cannot confirm these changes. A real run takes back any that does not work.']
      : []),
    ...section('Confirmed:', new Set([...project.confirmed].sort())),
    ...section('Nothing could be confirmed for:', project.unconfirmed),
    ...section('Left for you to do:', project.leftOver),
  ].join('\n\n');
}
