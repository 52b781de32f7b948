import { spawnSync } from 'node:child_process';
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { globbySync } from 'globby';

/** Installed code, and the stores of tools. */
const SKIPPED = ['node_modules', '.git', '.hg', '.svn', '.yarn', '.pnp.*'].map((name) => `**/${name}/**`);

/** Only git knows that it tracks a file which `.gitignore` matches. Gives nothing outside a repository, or if that ignores the project. */
function filesOfGit(root: string): string[] {
  const exclusions = SKIPPED.flatMap((pattern) => [pattern, pattern.slice(0, -3)]).map(
    (pattern) => `:(exclude,glob)${pattern}`,
  );
  const { status, stdout } = spawnSync(
    'git',
    ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--', ...exclusions],
    { cwd: root, encoding: 'utf8', maxBuffer: Infinity },
  );
  return status === 0 ? [...new Set(stdout.split('\0').filter(Boolean))] : [];
}

/** The project's own files, relative to its root and with forward slashes. Links to folders are not followed. */
export function listFiles(root: string, onUnreadable: (error: Error) => void): string[] {
  const options = { cwd: root, dot: true, gitignore: true, onlyFiles: false, followSymbolicLinks: false };
  const walk = (suppressErrors: boolean): string[] =>
    globbySync('**', { ...options, ignore: SKIPPED, suppressErrors });
  let paths = filesOfGit(root);
  try {
    if (paths.length === 0) paths = walk(false);
  } catch (error) {
    onUnreadable(error as Error);
    paths = walk(true);
  }
  return paths
    .filter((path) => lstatSync(join(root, path), { throwIfNoEntry: false })?.isDirectory() === false)
    .sort();
}
