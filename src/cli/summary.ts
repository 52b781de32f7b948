import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { Change, Project } from './project.js';

function diffOf({ path, before, after }: Change): string {
  const from = before === undefined ? '/dev/null' : `a/${path}`;
  return createTwoFilesPatch(from, `b/${path}`, before ?? '', after, undefined, undefined, {
    context: 2,
    headerOptions: FILE_HEADERS_ONLY,
  });
}

export function summaryOf(project: Project, isDryRun: boolean): string {
  const changes = project.changes();
  const listed = changes.map(({ path, reasons }) => `  ${path}: ${[...reasons].join(', ')}`);
  const files = `${changes.length} file${changes.length === 1 ? '' : 's'}`;
  return [
    ...(isDryRun ? changes.map((change) => diffOf(change).trimEnd()) : []),
    changes.length === 0
      ? 'Nothing to change.'
      : [`${isDryRun ? 'Would change' : 'Changed'} ${files}:`, ...listed].join('\n'),
    ...(project.leftOver.size > 0 ? [['Left for you to do:', ...project.leftOver].join('\n')] : []),
  ].join('\n\n');
}
