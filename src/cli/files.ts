import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { decode } from '../source/encoding.js';

/** Installed code, and the stores of tools. */
const SKIPPED = /^(?:node_modules|\.git|\.hg|\.svn|\.yarn|\.pnp\..*)$/;

interface Rules {
  folder: string;
  patterns: Ignore;
}

function rulesIn(folder: string): Rules[] {
  return ['.git/info/exclude', '.gitignore'].flatMap((name) => {
    try {
      const { text } = decode(readFileSync(join(folder, name)));
      return [{ folder, patterns: ignore({ ignorecase: false }).add(text.replace(/^\uFEFF/, '')) }];
    } catch {
      return [];
    }
  });
}

function slashed(path: string): string {
  return path.split(sep).join('/');
}

/** As in git, the rules of a deeper folder have the last word. */
function isIgnored(all: Rules[], path: string, isFolder: boolean): boolean {
  const verdicts = all.map(({ folder, patterns }) =>
    patterns.test(slashed(relative(folder, path)) + (isFolder ? '/' : '')),
  );
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

/**
 * The ignore rules of the repository around the project. None apply if that repository ignores the whole project.
 */
function rulesAbove(root: string): Rules[] {
  const rules: Rules[] = [];
  for (let folder = root; !existsSync(join(folder, '.git')); rules.unshift(...rulesIn(folder))) {
    if (folder === dirname(folder)) return [];
    folder = dirname(folder);
  }
  return isIgnored(rules, root, true) ? [] : rules;
}

/** The project's own files, relative to its root and with forward slashes. Links to folders are not followed. */
export function listFiles(root: string, onUnreadable: (folder: string, error: Error) => void): string[] {
  function visit(folder: string, outer: Rules[]): string[] {
    const rules = [...outer, ...rulesIn(folder)];
    try {
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
        const path = join(folder, entry.name);
        if (SKIPPED.test(entry.name) || isIgnored(rules, path, entry.isDirectory())) return [];
        if (entry.isDirectory()) return visit(path, rules);
        return entry.isFile() || entry.isSymbolicLink() ? [slashed(relative(root, path))] : [];
      });
    } catch (error) {
      onUnreadable(slashed(relative(root, folder)), error as Error);
      return [];
    }
  }
  return visit(root, rulesAbove(root)).sort();
}
