import type { Node } from '@babel/types';
import { stringIn } from '../../syntax/syntax.js';

/** What a piece of syntax means for types, and what that depends on. */
export interface Reading {
  /** The syntax, without its layout, its comments, and the code that cannot change a type. */
  text: string;
  /** The variables and types that it refers to. */
  names: Set<string>;
  /** What it imports in place, as `import('./db').Pool` does. The name `*` stands for all exports. */
  imports: [specifier: string, name: string][];
}

const IRRELEVANT = new Set(['start', 'end', 'loc', 'range', 'extra', 'decorators']);
/** An identifier under these keys declares or selects a name, and refers to none. */
const NO_REFERENCE = new Set(['id', 'params', 'parameters', 'parameter', 'label', 'qualifier', 'exported']);

export function isFunction({ type }: Node): boolean {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|(?:Object|Class|ClassPrivate)Method)$/.test(
    type,
  );
}

/** Whether a written type hides this part of the node from the compiler. */
function isHidden(node: Node, key: string): boolean {
  if (key === 'body') return isFunction(node) && Boolean(Reflect.get(node, 'returnType'));
  return key === 'value' && node.type === 'ClassProperty' && Boolean(node.typeAnnotation);
}

function refersAt(node: Node, key: string): boolean {
  if (key === 'key' || key === 'property') return Reflect.get(node, 'computed') === true;
  return !NO_REFERENCE.has(key) && !(node.type === 'TSQualifiedName' && key === 'right');
}

function importedBy(node: Node): Reading['imports'] {
  if (node.type === 'TSImportType') {
    const { qualifier, argument } = node;
    return [[argument.value, qualifier?.type === 'Identifier' ? qualifier.name : '*']];
  }
  const source =
    node.type === 'ImportExpression'
      ? node.source
      : node.type === 'TSExternalModuleReference'
        ? node.expression
        : undefined;
  return stringIn(source) === undefined ? [] : [[stringIn(source)!, '*']];
}

export function readingOf(root: Node, isLeftOut: (node: Node) => boolean = () => false): Reading {
  const reading: Reading = { text: '', names: new Set(), imports: [] };
  function visit(value: unknown, refers: boolean): void {
    if (typeof value !== 'object' || !value) return void (reading.text += `${JSON.stringify(value)} `);
    reading.text += '(';
    if (Array.isArray(value)) value.forEach((each) => visit(each, refers));
    else if (!isLeftOut(value as Node)) {
      const node = value as Node;
      if (node.type === 'Identifier' && refers) reading.names.add(node.name);
      if (node.type === 'ThisExpression' || node.type === 'TSThisType') reading.names.add('this');
      reading.imports.push(...importedBy(node));
      for (const [key, child] of Object.entries(node)) {
        if (IRRELEVANT.has(key) || isHidden(node, key)) continue;
        reading.text += `${key}:`;
        visit(child, refersAt(node, key));
      }
    }
    reading.text += ')';
  }
  visit(root, true);
  return reading;
}
