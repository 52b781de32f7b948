// `export-names.ts` gives what it finds. To say that a name is missing, the audit also has to know that it found all.

import { readdirSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname } from 'node:path';
import type { AssignmentExpression, Node } from '@babel/types';
import { isPlainObject, orNothing } from '../core/base/values.js';
import { exportsOf } from './export-names.js';
import { nodesOf } from './files.js';
import { dottedName, nameOf, stringIn } from './syntax.js';

export interface Exports {
  names: Set<string>;
  isCommonJs: boolean;
}

const CODE = /\.[cm]?[jt]sx?$/;

const isExports = (node: Node): boolean => /^(?:module\.)?exports$/.test(dottedName(node));

/** How many uses of `exports` a statement has that the reader understands: it adds names that are written out. */
function understoodUsesIn(node: Node): number {
  const code = node.type === 'ExpressionStatement' ? node.expression : undefined;
  if (code?.type === 'CallExpression') {
    const [first, second] = code.arguments;
    return Number(
      dottedName(code.callee) === 'Object.defineProperty' &&
        !!first &&
        dottedName(first) === 'exports' &&
        !!stringIn(second),
    );
  }
  let uses = 0;
  // Compilers write `exports.a = exports.b = void 0`.
  for (let link: Node | undefined = code; link?.type === 'AssignmentExpression'; link = link.right) {
    const { left, right }: AssignmentExpression = link;
    const isListed =
      link === code &&
      right.type === 'ObjectExpression' &&
      right.properties.every((each) => 'key' in each && !each.computed);
    uses += Number(isExports(left) ? isListed : /^(?:module\.)?exports\.[\w$]+$/.test(dottedName(left)));
  }
  return uses;
}

/** Whether the file's exports are all written out, or come by `export *` from a file that every runner would take. */
function isUnderstood(nodes: Node[]): boolean {
  const uses = nodes.filter((node) => node.type === 'Identifier' && node.name === 'exports').length;
  const isOpen = (node: Node): boolean =>
    node.type === 'TSExportAssignment' ||
    (node.type === 'TSImportEqualsDeclaration' && node.isExport) ||
    (node.type === 'ExportAllDeclaration' &&
      (node.exportKind === 'type' || !node.source.value.startsWith('.')));
  return uses === nodes.reduce((sum, node) => sum + understoodUsesIn(node), 0) && !nodes.some(isOpen);
}

/** A runner may prefer `button.native.ts` or `button.js` to `button.ts`. */
function hasVariant(file: string): boolean {
  const stem = `${basename(file).split('.')[0]}.`;
  const isVariant = (name: string): boolean =>
    name.startsWith(stem) && CODE.test(name) && !/\.(?:test|spec|d|stories)\./.test(name);
  return readdirSync(dirname(file)).filter(isVariant).length > 1;
}

/** Types are exports too, as far as the user can see. */
function typesIn(node: Node): string[] {
  if (node.type !== 'ExportNamedDeclaration') return [];
  const declared = node.declaration && 'id' in node.declaration && node.declaration.id;
  return [...node.specifiers.map(({ exported }) => exported), ...(declared ? [declared] : [])].map(nameOf);
}

function listExports(file: string): Exports | undefined {
  if (isBuiltin(file)) {
    const builtIn = createRequire(import.meta.url)(file) as object;
    return isPlainObject(builtIn)
      ? { names: new Set(Object.getOwnPropertyNames(builtIn)), isCommonJs: true }
      : undefined;
  }
  if (!CODE.test(file)) return undefined;
  const files = new Set<string>();
  const names = exportsOf(file, file, files);
  const nodes = [...files].flatMap(nodesOf);
  const isCommonJs = nodes.some(isExports);
  // Vitest also finds a package's named exports on its default export, to which any of its other files may add.
  const hasInterop =
    names.includes('default') && !names.includes('__esModule') && /[\\/]node_modules[\\/]/.test(file);
  const isEmpty = isCommonJs
    ? names.every((name) => /^(?:default|__esModule|)$/.test(name))
    : names.length === 0;
  if (isEmpty || hasInterop || !isUnderstood(nodes) || [...files].slice(1).some(hasVariant)) return undefined;
  return { names: new Set([...names, ...nodes.flatMap(typesIn)]), isCommonJs };
}

/** All that a file or one of Node's modules exports. Nothing if that cannot be told from the source. */
export function allExportsOf(file: string): Exports | undefined {
  // A file may be missing, or may not parse.
  return orNothing(() => listExports(file));
}
