import { dirname, resolve } from 'node:path';
import type { CompilerOptions, System } from 'typescript';
import { importsIn } from '../../core/base/source-text.js';
import { type Inputs, noteInput, TYPESCRIPT_FILE } from '../store/inputs.js';
import type { Classic } from './compiler.js';

const AUGMENTS = /\bdeclare\s+(?:global\s*\{|module\s*['"])/;

/**
 * The declaration files that add to other modules or to the globals, among those that the project's
 * imports of packages lead to. Their texts are only searched, which costs a fraction of compiling them.
 */
export function augmentationsOf(
  ts: Classic,
  system: System,
  options: CompilerOptions,
  imports: Map<string, string>,
  inputs: Inputs,
): string[] {
  const cache = ts.createModuleResolutionCache(system.getCurrentDirectory(), (name) => name, options);

  function locate(name: string, from: string): string | undefined {
    if (name.startsWith('.') && /\.d\.[cm]?ts$/.test(name)) return resolve(dirname(from), name);
    const found = ts.resolveModuleName(
      name,
      from,
      options,
      name.startsWith('.') ? ts.sys : system,
      cache,
    ).resolvedModule;
    return found?.isExternalLibraryImport || name.startsWith('.') ? found?.resolvedFileName : undefined;
  }

  const reached = new Set([...imports].map(([name, from]) => locate(name, from)));
  const augmentations: string[] = [];
  for (const file of reached) {
    if (!file || !TYPESCRIPT_FILE.test(file) || file.includes('/node_modules/mockwright/')) continue;
    const text = ts.sys.readFile(file) ?? '';
    if (AUGMENTS.test(text)) {
      noteInput(inputs, 'files', file);
      augmentations.push(file);
    } else for (const name of new Set(importsIn(text))) reached.add(locate(name, file));
  }
  return augmentations;
}
