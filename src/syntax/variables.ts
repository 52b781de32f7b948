// Finds the variable, import, parameter or type that each name in a file refers to.
import type { Node } from '@babel/types';

export interface Variable {
  name: string;
  /** The node that declares it, such as a declarator or an import specifier. */
  declaration: Node;
  /** The code that gives it its values. */
  values: Node[];
  /** The names that use it as linters count that: not an assignment to it, its `typeof`, or its own recursion. */
  uses: Set<Node>;
}

type Parents = ReadonlyMap<Node, Node | undefined>;

const FUNCTION = /Function|Method|^Program$/;
const BLOCK =
  /Function|Method|Block|^(?:Program|SwitchStatement|For\w*Statement|CatchClause|Class(?:Declaration|Expression))$/;
/** A name under one of these keys of its parent is a label, a member or a declaration. */
const NO_REFERENCE = ['id', 'local', 'label', 'imported', 'exported', 'meta', 'qualifier'];

/** The names that a pattern binds or assigns. */
function targetsOf(node: Node | null | undefined): Node[] {
  if (node?.type === 'ObjectPattern')
    return node.properties.flatMap((each) => targetsOf('value' in each ? each.value : each));
  if (node?.type === 'ArrayPattern') return node.elements.flatMap(targetsOf);
  if (node?.type === 'AssignmentPattern') return targetsOf(node.left);
  if (node?.type === 'RestElement') return targetsOf(node.argument);
  if (node?.type === 'TSParameterProperty') return targetsOf(node.parameter);
  return node?.type === 'Identifier' ? [node] : [];
}

function isReference(node: Node, parent: Node): boolean {
  const isAt = (key: string): boolean => Reflect.get(parent, key) === node;
  if (isAt('key') || isAt('property')) return Reflect.get(parent, 'computed') === true;
  if (parent.type === 'ExportSpecifier') return isAt('local');
  if (parent.type === 'TSQualifiedName') return isAt('left');
  const isInSignature = 'parameters' in parent && (parent.parameters as Node[]).includes(node);
  return !isInSignature && parent.type !== 'JSXAttribute' && !NO_REFERENCE.some(isAt);
}

/** `parents` has every node of the file with its parent. The result has the variable of each name that has one. */
export function variablesIn(parents: Parents): Map<Node, Variable> {
  const scopes = new Map<Node | undefined, Map<string, Variable>>();
  /** The names that are declared or assigned, each with the code that gives it the value. */
  const targets = new Map<Node, Node | null | undefined>();
  const around = (node: Node | undefined, kind: RegExp): Node | undefined => {
    while (node && !kind.test(node.type)) node = parents.get(node);
    return node;
  };
  function declare(names: Node[], declaration: Node, scope: Node | undefined, value?: Node | null): void {
    const variables = scopes.get(scope) ?? new Map<string, Variable>();
    scopes.set(scope, variables);
    for (const each of names) {
      const { name } = each as { name: string };
      variables.set(name, { name, declaration, values: [], uses: new Set() });
      targets.set(each, value);
    }
  }
  for (const [node, parent] of parents) {
    if (node.type === 'VariableDeclarator') {
      const isVar = parent?.type === 'VariableDeclaration' && parent.kind === 'var';
      declare(targetsOf(node.id), node, around(parent, isVar ? FUNCTION : BLOCK), node.init);
    } else if (node.type === 'AssignmentExpression')
      for (const each of targetsOf(node.left)) targets.set(each, node.right);
    else if (node.type === 'UpdateExpression') targets.set(node.argument, undefined);
    else if (node.type === 'CatchClause') declare(targetsOf(node.param), node, node);
    else if (node.type === 'TSTypeParameter') declare([node], node, around(parent, BLOCK));
    else if (/^Import\w*Specifier$/.test(node.type) && 'local' in node)
      declare([node.local], node, around(parent, BLOCK));
    else if (node.type.endsWith('Declaration') && 'id' in node)
      declare(targetsOf(node.id), node, around(parent, BLOCK), node);
    if (FUNCTION.test(node.type) && 'params' in node)
      for (const each of node.params) declare(targetsOf(each), each, node);
  }

  const variables = new Map<Node, Variable>();
  for (const [node, parent] of parents) {
    if (!parent || (node.type !== 'Identifier' && node.type !== 'JSXIdentifier')) continue;
    if (!targets.has(node) && !isReference(node, parent)) continue;
    let scope: Node | undefined = parent;
    while (scope && !scopes.get(scope)?.has(node.name)) scope = parents.get(scope);
    const variable = scopes.get(scope)?.get(node.name);
    if (!variable) continue;
    variables.set(node, variable);
    const [value, { start, end }] = [targets.get(node), variable.declaration];
    const isRecursion = (start ?? 0) <= (node.start ?? 0) && (node.start ?? 0) < (end ?? 0);
    if (value) variable.values.push(value);
    if (!targets.has(node) && !isRecursion && parent.type !== 'TSTypeQuery') variable.uses.add(node);
  }
  return variables;
}
