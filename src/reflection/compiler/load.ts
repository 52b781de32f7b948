import { createRequire } from 'node:module';
import type TypeScript from 'typescript';
import { noteInput, type Inputs } from '../inputs.js';
import { Unknowable } from './unknowable.js';

export type Compiler = typeof TypeScript;

interface Installed {
  major: number;
  load(): Compiler;
}

function find(name: string, file: string, inputs: Inputs): Installed | undefined {
  for (const require of [createRequire(file), createRequire(__filename)]) {
    try {
      const manifest = require.resolve(`${name}/package.json`);
      noteInput(inputs, 'files', manifest);
      const { version } = require(manifest) as { version: string };
      return { major: parseInt(version, 10), load: () => require(name) as Compiler };
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}

/** The project's own compiler. Version 7 is a native program, for which the API of 6 stands in. */
export function loadCompiler(file: string, inputs: Inputs): Compiler {
  const own = find('typescript', file, inputs);
  if (own && own.major >= 5 && own.major < 7) return own.load();
  const standIn = find('@typescript/typescript6', file, inputs);
  if (standIn) return standIn.load();
  if (!own) throw new Unknowable('the typescript package is not installed');
  throw new Unknowable(
    own.major < 5
      ? `TypeScript ${own.major} is older than 5`
      : `TypeScript ${own.major} needs @typescript/typescript6 installed beside it`,
  );
}
