// The reader of exports gives what it finds. To say that a name is missing, the audit also has to know that it found all.

import { createRequire, isBuiltin } from 'node:module';
import type { Node } from '@babel/types';
import { isPlainObject } from '../../core/base/values.js';
import { exportsOf, nameOf, requiredBy } from '../../source/export-names.js';
import { nodesOf } from '../../source/files.js';
import { childrenOf, dottedName, stringIn } from '../../source/syntax.js';
import { attempt } from './sources.js';

export interface Exports {
  names: Set<string>;
  isCommonJs: boolean;
}

const CODE = /\.[cm]?[jt]sx?$/;
/** A runner's config may send a path to a stand-in, whose exports are not those of the real module. */
const STAND_IN = /[\\/](?:__mocks__|mocks?|stubs?)[\\/]|(?:mock|stub)[^\\/]*$/i;

const isExports = (node: Node | undefined): boolean =>
  !!node && /^(?:module\.)?exports$/.test(dottedName(node));
/** Any other path needs the runner to resolve it. */
const isRelative = (node: Node | undefined): boolean => stringIn(node)?.startsWith('.') === true;

/** Whether the reader understands what the node does with `exports` or `module`, if it uses one of them. */
function isUnderstood(node: Node): boolean {
  if (node.type === 'TSExportAssignment' || (node.type === 'TSImportEqualsDeclaration' && node.isExport))
    return false;
  if (node.type === 'ExportAllDeclaration') return node.exportKind !== 'type' && isRelative(node.source);
  if (node.type === 'MemberExpression')
    return !node.computed || !(isExports(node.object) || dottedName(node.object) === 'module');
  if (!childrenOf(node).some((child) => isExports(child) || dottedName(child) === 'module')) return true;
  if (node.type === 'CallExpression') {
    const [first, second] = node.arguments;
    const isDefinition =
      dottedName(node.callee) === 'Object.defineProperty' && first && dottedName(first) === 'exports';
    return isDefinition ? stringIn(second) !== undefined : !!first && isRelative(requiredBy(first));
  }
  if (node.type !== 'AssignmentExpression') return node.type === 'BinaryExpression';
  if (node.right.type !== 'ObjectExpression') return isRelative(requiredBy(node.right));
  return node.right.properties.every((each) => 'key' in each && !each.computed);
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
  if (!CODE.test(file) || STAND_IN.test(file)) return undefined;
  const files = new Set<string>();
  const names = exportsOf(file, file, files);
  const nodes = [...files].flatMap(nodesOf);
  const isCommonJs = nodes.some(isExports);
  // Vitest also finds a package's named exports on its default export.
  const hasInterop = !isCommonJs && names.includes('default') && /[\\/]node_modules[\\/]/.test(file);
  if (names.length === 0 || hasInterop || !nodes.every(isUnderstood)) return undefined;
  return { names: new Set([...names, ...nodes.flatMap(typesIn)]), isCommonJs };
}

/** All that a file or one of Node's modules exports. Nothing if that cannot be told from the source. */
export function allExportsOf(file: string): Exports | undefined {
  return attempt(() => listExports(file));
}
