import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { orNothing } from '../../core/base/values.js';
import { noteInput, type Inputs } from '../store/inputs.js';
import { classicCompiler } from './classic.js';
import type { Classic, Compiler, Enums } from './compiler.js';
import { nativeCompiler, type NativeApi } from './native.js';
import { Unknowable } from './unknowable.js';

interface Installed {
  major: number;
  minor: number;
  require: NodeJS.Require;
}

function find(name: string, file: string, inputs: Inputs): Installed | undefined {
  for (const require of [createRequire(file), createRequire(__filename)]) {
    const manifest = orNothing(() => require.resolve(`${name}/package.json`));
    if (!manifest) continue;
    noteInput(inputs, 'files', manifest);
    const [major = 0, minor = 0] = (require(manifest) as { version: string }).version.split('.').map(Number);
    return { major, minor, require };
  }
  return undefined;
}

/** The project's own compiler. Version 7.0 has no stable API, so that of 6 stands in for it. */
export async function loadCompiler(file: string, inputs: Inputs): Promise<Compiler> {
  const own = find('typescript', file, inputs);
  if (own && own.major >= 5 && own.major < 7)
    return classicCompiler(own.require('typescript') as Classic, inputs);
  if (own && (own.major > 7 || (own.major === 7 && own.minor > 0))) {
    const load = (name: string): Promise<object> =>
      import(pathToFileURL(own.require.resolve(name)).href) as Promise<object>;
    return nativeCompiler(
      { ...(await load('typescript/sync')), ...(await load('typescript/fs')) } as NativeApi,
      (await load('typescript/ast')) as Enums,
      inputs,
    );
  }
  const standIn = find('@typescript/typescript6', file, inputs);
  if (standIn) return classicCompiler(standIn.require('@typescript/typescript6') as Classic, inputs);
  if (!own) throw new Unknowable('the typescript package is not installed');
  throw new Unknowable(
    own.major < 5
      ? `TypeScript ${own.major} is older than 5`
      : 'TypeScript 7 needs @typescript/typescript6 installed beside it, or to be 7.1 or later',
  );
}
