// What in the project around a file makes a removal unsafe.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Node } from '@babel/types';
import type { Edit } from '../../source/edits.js';
import { attempt, type Source } from './sources.js';

/** The name without its ending, which a test file shares with its compiled form. */
const stemOf = (path: string): string => basename(path).replace(/\.[cm]?[jt]sx?$/, '');

/** What would mark the file as a test: the end of its name, or else its folder. */
function markOf(path: string): string | undefined {
  return (/[._-](?:test|spec)$/.exec(stemOf(path)) ??
    /^(?:__tests__|tests?|spec)$/.exec(basename(dirname(path))))?.[0];
}

function codeWithin(folder: string): string[] {
  return (attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return stemOf(path) === entry.name ? [] : path;
    return /^(?:node_modules$|\.)/.test(entry.name) ? [] : codeWithin(path);
  });
}

let codeOfProject: string[] | undefined;

/** Whether the file is a helper, and the project has a file that looks like the tests that ran, and did not run. */
export function hasUnrunTests(path: string, testFiles: Set<string>): boolean {
  const ran = new Set([...testFiles].map(stemOf));
  if (ran.has(stemOf(path))) return false;
  const marks = new Set([...testFiles].map(markOf).filter(Boolean));
  codeOfProject ??= codeWithin(process.cwd());
  return codeOfProject.some((other) => other !== path && marks.has(markOf(other)) && !ran.has(stemOf(other)));
}

function forbidsUnusedLocals(folder: string): boolean {
  const isForbidding = (name: string): boolean =>
    /^tsconfig.*\.json$/.test(name) &&
    /^[^/\n]*"noUnusedLocals"\s*:\s*true/m.test(readFileSync(join(folder, name), 'utf8'));
  if (attempt(() => readdirSync(folder).some(isForbidding))) return true;
  return dirname(folder) !== folder && forbidsUnusedLocals(dirname(folder));
}

/** Whether the identifier reads a variable, and is no key, member, target or declaration. */
function isRead(node: Node, parent: Node | undefined): boolean {
  if (!parent || parent.type.startsWith('Import')) return false;
  const holds = (key: string): boolean => Reflect.get(parent, key) === node;
  if (holds('key') || holds('property')) return Reflect.get(parent, 'computed') === true;
  return !holds('id') && !(parent.type === 'AssignmentExpression' && holds('left'));
}

/**
 * A variable or an import whose last reads are in `edit` and the other `edits`, where the compiler forbids that.
 * ts-jest would fail the file.
 */
export function unusedNameAfter(source: Source, edit: Edit, edits: Edit[]): string | undefined {
  if (!/\.[cm]?tsx?$/.test(source.path) || !forbidsUnusedLocals(dirname(source.path))) return undefined;
  const isWithin = ({ start }: Node, range: Edit): boolean =>
    range.start <= (start ?? 0) && (start ?? 0) < range.end;
  const [declared, stillRead, removed] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const [node, parent] of source.parents) {
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') continue;
    const stays = !edits.some((each) => isWithin(node, each));
    const isInPattern = source
      .ancestorsOf(node)
      .slice(0, 2)
      .some(({ type }) => type.endsWith('Pattern'));
    if (isWithin(node, edit) && isRead(node, parent)) removed.add(node.name);
    else if (stays && isRead(node, parent) && !isInPattern) stillRead.add(node.name);
    else if (stays && !parent?.type.endsWith('MemberExpression')) declared.add(node.name);
  }
  return [...removed].find((name) => declared.has(name) && !stillRead.has(name));
}
