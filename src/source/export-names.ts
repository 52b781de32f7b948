// Finds the names that a mocked module exports, without running it. `export *` and Jest's native ES modules copy a
// module's keys, so they need the names before any is used. A name too many does no harm.
import type { CallExpression, Node } from '@babel/types';
import type { Position } from '../core/base/location.js';
import { pristine } from '../host/files.js';
import { builtin } from '../host/node.js';
import { fileAt, nodesOf } from './files.js';
import { descendantsOf, dottedName, isAt, stringIn } from './syntax.js';

const path = pristine['node:path'];

function locate(specifier: string, from: string): string | undefined {
  if (specifier.startsWith('.')) return fileAt(path.resolve(path.dirname(from), specifier));
  return builtin('module')!.createRequire(from).resolve(specifier);
}

export function nameOf(node: Node): string {
  return stringIn(node) ?? dottedName(node);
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
  if (builtin('module')!.isBuiltin(specifier))
    return ['default', ...Object.keys(builtin(specifier as 'os')!)];
  const file = locate(specifier, from)!;
  if (seen.has(file)) return [];
  seen.add(file);
  const reexport = (source: Node | undefined): string[] =>
    stringIn(source) ? exportsOf(stringIn(source)!, file, seen).filter((name) => name !== 'default') : [];
  return nodesOf(file).flatMap((node) => namesIn(node, reexport));
}

/** The module that is mocked by the factory around the position, or by the file in `__mocks__`. */
export function specifierAt(position: Position): string | undefined {
  const { file } = position;
  const inMocks = /[\\/]__mocks__[\\/](.*)\.\w+$/.exec(file)?.[1]?.replaceAll('\\', '/');
  if (inMocks) return locate(`../${inMocks}`, file) ? `../${inMocks}` : inMocks;
  const calls = nodesOf(file).filter(
    (node): node is CallExpression =>
      node.type === 'CallExpression' &&
      node.arguments.length > 1 &&
      /\.\w*[mM]ock/.test(dottedName(node.callee)),
  );
  const onLine = calls.filter(
    ({ loc }) => loc!.start.line <= position.line && position.line <= loc!.end.line,
  );
  const [first] =
    (onLine.length > 1 ? onLine.findLast((call) => isAt(call, position)) : onLine[0])?.arguments ?? [];
  return stringIn(first?.type === 'ImportExpression' ? first.source : first);
}

export function exportsOfModuleAt(position: Position): string[] | undefined {
  try {
    const specifier = specifierAt(position);
    const names = specifier ? exportsOf(specifier, position.file, new Set()) : [];
    const found = names.filter((name) => name !== '' && name !== '__esModule');
    return found.length > 0 ? found : undefined;
  } catch {
    // The module is behind an alias, or does not parse.
    return undefined;
  }
}
