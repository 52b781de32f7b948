// Finds the names that a mocked module exports, without running it. `export *` and Jest's native ES modules copy a
// module's keys, so they need the names before any is used. A name too many does no harm.
import type { CallExpression, Node } from '@babel/types';
import { exports as resolveExports, type Package } from 'resolve.exports';
import type { Position } from '../core/base/location.js';
import { realJson } from '../core/base/unspied.js';
import { orNothing } from '../core/base/values.js';
import { pristine, textOf } from '../node/files.js';
import { nodeModule } from '../node/node.js';
import { fileAt, nodesOf } from './files.js';
import { descendantsOf, dottedName, isAt, nameOf, stringIn } from './syntax.js';

const path = pristine['node:path'];

function locate(specifier: string, from: string): string | undefined {
  if (specifier.startsWith('.')) return fileAt(path.resolve(path.dirname(from), specifier));
  return nodeModule('module').createRequire(from).resolve(specifier);
}

/** The file that an `import` of a package leads to, if its `exports` or its `module` field name one. */
function esBuildOf(specifier: string, from: string): string | undefined {
  const name = /^(?:@[^/]+\/)?\w[^/]*/.exec(specifier)?.[0];
  if (!name) return undefined;
  for (const folder of nodeModule('module').createRequire(from).resolve.paths(name) ?? []) {
    const text = textOf(path.join(folder, name, 'package.json'));
    if (!text) continue;
    const manifest = realJson.parse(text) as Package;
    const entry = manifest.exports
      ? resolveExports(manifest, specifier)?.[0]
      : specifier === name && (manifest.module as string);
    return entry ? fileAt(path.join(folder, name, entry)) : undefined;
  }
  return undefined;
}

/** The names that a declaration or a pattern binds. */
function namesBoundBy(node: Node | null | undefined): string[] {
  if (node?.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) =>
      id.type === 'Identifier' ? id.name : descendantsOf(id).map(dottedName),
    );
  const isValue = /^(?:Function|Class|TSEnum|TSModule)Declaration$/.test(node?.type ?? '');
  return isValue ? [nameOf((node as { id: Node }).id)] : [];
}

function namesIn(node: Node, reexport: (source: Node | undefined) => string[]): string[] {
  switch (node.type) {
    case 'ExportDefaultDeclaration':
      return ['default'];
    case 'ExportAllDeclaration':
      return node.exportKind === 'type' ? [] : reexport(node.source);
    case 'ExportNamedDeclaration':
      if (node.exportKind === 'type') return [];
      return [...node.specifiers.map(({ exported }) => nameOf(exported)), ...namesBoundBy(node.declaration)];
    case 'AssignmentExpression': {
      const [whole, name] = /^(?:module\.)?exports(?:\.([^.]+))?$/.exec(dottedName(node.left)) ?? [];
      if (!whole) return [];
      if (node.right.type === 'CallExpression' && !name)
        return ['default', ...reexport(requiredBy(node.right))];
      const keys = node.right.type === 'ObjectExpression' && !name ? node.right.properties : [];
      return ['default', name ?? '', ...keys.map((each) => ('key' in each ? nameOf(each.key) : ''))];
    }
    case 'CallExpression': {
      // How compilers write `export { a } from` and `export * from` for CommonJS.
      const [first, second] = node.arguments;
      if (first && dottedName(first) === 'exports') return [stringIn(second) ?? ''];
      return second && dottedName(second) === 'exports' ? reexport(requiredBy(first!)) : [];
    }
    default:
      return [];
  }
}

function requiredBy(node: Node): Node | undefined {
  return node.type === 'CallExpression' && dottedName(node.callee) === 'require'
    ? node.arguments[0]
    : undefined;
}

/** `seen` gets the files that were read. It throws if one cannot be found or parsed. */
export function exportsOf(specifier: string, from: string, seen: Set<string>): string[] {
  if (nodeModule('module').isBuiltin(specifier))
    return ['default', ...Object.keys(nodeModule(specifier as 'os'))];
  // Which build is imported depends on the runner and its config, so the names of both count.
  const esBuild = esBuildOf(specifier, from);
  const other = esBuild ? orNothing(() => locate(specifier, from)) : locate(specifier, from)!;
  return (esBuild && !other ? [esBuild] : [other!, esBuild ?? other!]).flatMap((file) =>
    exportsOfFile(file, seen),
  );
}

function exportsOfFile(file: string, seen: Set<string>): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const reexport = (source: Node | undefined): string[] =>
    stringIn(source) ? exportsOf(stringIn(source)!, file, seen).filter((name) => name !== 'default') : [];
  return nodesOf(file).flatMap((node) => namesIn(node, reexport));
}

/** The call of `jest.mock` or its kin around the position. */
function mockCallAt(position: Position): CallExpression | undefined {
  const calls = nodesOf(position.file).filter(
    (node): node is CallExpression =>
      node.type === 'CallExpression' &&
      node.arguments.length > 1 &&
      /\.\w*[mM]ock/.test(dottedName(node.callee)),
  );
  const onLine = calls.filter(
    ({ loc }) => loc!.start.line <= position.line && position.line <= loc!.end.line,
  );
  return onLine.length > 1 ? onLine.findLast((call) => isAt(call, position)) : onLine[0];
}

/** The module that is mocked by the factory around the position, or by the file in `__mocks__`. */
export function specifierAt(position: Position | undefined): string | undefined {
  if (!position) return undefined;
  const { file } = position;
  const inMocks = /[\\/]__mocks__[\\/](.*)\.\w+$/.exec(file)?.[1]?.replaceAll('\\', '/');
  if (inMocks) return locate(`../${inMocks}`, file) ? `../${inMocks}` : inMocks;
  const [first] = mockCallAt(position)?.arguments ?? [];
  return stringIn(first?.type === 'ImportExpression' ? first.source : first);
}

/** Whether the position lies in a factory that serves a whole file. One that `doMock` registers is new each time. */
export function isHoistedFactory(position: Position): boolean {
  const isHoisted = (): boolean =>
    position.file.includes('__mocks__') || !/doMock$/.test(dottedName(mockCallAt(position)!.callee));
  return askAt(position, isHoisted) === true;
}

/** Asks something about the module that is mocked at the position. Gives nothing if its source cannot be read. */
function askAt<T>(
  position: Position | undefined,
  ask: (specifier: string, from: string) => T,
): T | undefined {
  return orNothing(() => {
    const specifier = specifierAt(position);
    return position && specifier ? ask(specifier, position.file) : undefined;
  });
}

export function exportsOfModuleAt(position: Position | undefined): string[] | undefined {
  const names = askAt(position, (specifier, from) => exportsOf(specifier, from, new Set()));
  const found = names?.filter((name) => name !== '' && name !== '__esModule');
  return found?.length ? found : undefined;
}

/** The names that the package's ES build exports. Its CommonJS build has them as properties, among others. */
export function esExportsAt(position: Position | undefined): string[] | undefined {
  return askAt(position, (specifier, from) => exportsOfFile(esBuildOf(specifier, from)!, new Set()));
}

/** Where the mocked module's own source calls the function of that name. */
export function ownCallAt(position: Position | undefined, name: string): Position | undefined {
  return askAt(position, (specifier, from) => {
    const file = locate(specifier, from)!;
    const call = nodesOf(file).find(
      (node) =>
        (node.type === 'CallExpression' || node.type === 'NewExpression') && dottedName(node.callee) === name,
    );
    return call && { file, line: call.loc!.start.line, column: call.loc!.start.column + 1 };
  });
}
