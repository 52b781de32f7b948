// A slice is the part of a source file that a type depends on. While the slice stays the same, so does the type. Names
// are followed by their spelling, so a slice may hold too much, but never too little.
import type { Node, Program } from '@babel/types';
import { getOrCreate } from '../../core/base/values.js';
import { descendantsOf, dottedName, nameOf, stringIn } from '../../syntax/syntax.js';
import { isFunction, type Reading, readingOf } from './reading.js';

export type Slice = Pick<Reading, 'text' | 'imports'>;

function statementsIn(node: Node): Node[] {
  if (node.type === 'SwitchStatement') return node.cases.flatMap(({ consequent }) => consequent);
  const { body } = node as { body?: unknown };
  const statements = Array.isArray(body) && /Program|Block/.test(node.type) ? (body as Node[]) : [];
  // Each imported name stands alone, so that importing one more changes no slice.
  return statements.flatMap((each): Node[] =>
    each.type === 'ImportDeclaration'
      ? each.specifiers.map((one) => ({ ...each, specifiers: [one] }))
      : [each],
  );
}

function identifiersIn(nodes: (Node | null | undefined)[]): string[] {
  return nodes
    .flatMap((node) => (node?.type === 'Identifier' ? node : node ? descendantsOf(node) : []))
    .flatMap((node) => (node.type === 'Identifier' || node.type === 'TSTypeParameter' ? node.name : []));
}

function declarationIn(statement: Node): Node {
  return ('declaration' in statement && statement.declaration) || statement;
}

function namesDeclaredBy(statement: Node): string[] {
  const node = declarationIn(statement);
  if (node.type === 'ImportDeclaration') return [node.specifiers[0]!.local.name];
  if (node.type === 'VariableDeclaration') return identifiersIn(node.declarations.map(({ id }) => id));
  if ('id' in node) return identifiersIn([node.id]);
  // A `var` belongs to the function around its block.
  return descendantsOf(node, isFunction).flatMap((each) =>
    each.type === 'VariableDeclaration' && each.kind === 'var' ? namesDeclaredBy(each) : [],
  );
}

/** The names that a function, a loop or the like declares for the code inside it. */
function namesBoundAround(node: Node): string[] {
  const {
    params = [],
    typeParameters,
    id,
    param,
    init,
    left,
  } = node as { params?: Node[] } & Partial<
    Record<'typeParameters' | 'id' | 'param' | 'init' | 'left', Node>
  >;
  if (node.type.startsWith('For')) return [init, left].flatMap((head) => (head ? namesDeclaredBy(head) : []));
  const bindsNames = isFunction(node) || /^(?:Class|Catch|TSModuleDeclaration)/.test(node.type);
  return bindsNames ? identifiersIn([...params, typeParameters, id, param]) : [];
}

function importsOf(statement: Node): Slice['imports'] {
  if (statement.type !== 'ImportDeclaration') return [];
  const [one] = statement.specifiers;
  const name =
    one!.type === 'ImportSpecifier'
      ? nameOf(one!.imported)
      : one!.type === 'ImportDefaultSpecifier'
        ? 'default'
        : '*';
  return [[statement.source.value, name]];
}

interface Scope {
  statements: { node: Node; declares: string[] }[];
  followed: Set<string>;
}

const scopeCache = new WeakMap<Node, Scope['statements']>();

function scopeOf(node: Node): Scope {
  const list = (): Scope['statements'] =>
    statementsIn(node).map((each) => ({ node: each, declares: namesDeclaredBy(each) }));
  return { statements: getOrCreate(scopeCache, node, list), followed: new Set() };
}

class Slicer {
  private readonly parts: { depth: number; start: number; text: string }[] = [];
  private readonly taken = new Set<Node>();
  readonly imports: Slice['imports'] = [];
  private readonly scopes: Scope[];

  /** `path` leads from the program to the place whose type is wanted. */
  constructor(private readonly path: Node[]) {
    this.scopes = path.map(scopeOf);
  }

  /** Adds a node that lies in the scope at `depth`, and all that it refers to. */
  add(node: Node, depth: number, isLeftOut?: (node: Node) => boolean): void {
    if (this.taken.has(node)) return;
    if (!isLeftOut) this.taken.add(node);
    const { text, names, imports } = readingOf(node, isLeftOut);
    // The type of a variable may differ from one place in a statement to the next.
    const place = !isLeftOut && this.path.includes(node) ? this.path.at(-1)!.start! - node.start! : '';
    this.parts.push({ depth, start: node.start!, text: text + place });
    this.imports.push(...imports, ...importsOf(node));
    for (const name of names) this.follow(name, depth);
  }

  /** Adds each declaration of the name that code at `from` can see. */
  follow(name: string, from: number): void {
    for (let depth = 0; depth <= from; depth++) {
      const { statements, followed } = this.scopes[depth]!;
      if (followed.has(name)) continue;
      followed.add(name);
      // The type of a parameter may come from anywhere around its function.
      if (depth > 0 && (name === 'this' || namesBoundAround(this.path[depth]!).includes(name)))
        this.add(this.path[1]!, 0);
      const declarations = statements.filter(({ declares }) => declares.includes(name));
      for (const { node } of declarations) this.add(node, depth);
      if (declarations.some(({ node }) => /^(?:Variable|Function)|Statement$/.test(declarationIn(node).type)))
        this.addUses(name, depth);
    }
  }

  /** An assignment or a check may narrow a variable, and an assignment may give a function a property. */
  private addUses(name: string, from: number): void {
    this.scopes.forEach(({ statements }, depth) => {
      for (const { node } of depth < from ? [] : statements) {
        const isUse = (each: Node): boolean => each.type === 'Identifier' && each.name === name;
        if (descendantsOf(node, isFunction).some(isUse)) this.add(node, depth);
      }
    });
  }

  finish(): Slice {
    const parts = this.parts.sort(
      (a, b) => a.depth - b.depth || a.start - b.start || (a.text < b.text ? -1 : 1),
    );
    const text = parts
      .map((part, index) => (part.depth === parts[index - 1]?.depth ? '' : '\n') + part.text)
      .join('');
    return { text, imports: this.imports };
  }
}

/** The slice for the type of a call. `path` leads from the program to it, and `options` is the argument that says nothing of the type. */
export function sliceOfCall(path: Node[], options: Node | undefined): Slice {
  const slicer = new Slicer(path);
  const call = path.at(-1) as Extract<Node, { type: 'CallExpression' }>;
  const depth = path.length - 1;
  const statement = path.findLast((node) => /Statement$|Declaration$/.test(node.type) || isFunction(node))!;
  const mocking = path.findLast(
    (node) =>
      node.type === 'CallExpression' && node !== call && /\.\w*[mM]ock\w*$/.test(dottedName(node.callee)),
  );
  const [first] = mocking?.type === 'CallExpression' ? mocking.arguments : [];
  const module = stringIn(first?.type === 'ImportExpression' ? first.source : first);
  // A module's factory gives the type of the module that the `mock` call around it names.
  if (module !== undefined && !call.typeParameters && dottedName(call.callee).endsWith('mockModule'))
    return { text: `module ${module}`, imports: [[module, '*']] };
  if (call.typeParameters) slicer.add(call, depth, (node) => call.arguments.includes(node as never));
  // With no type written, the type comes from the arguments or from where the call stands.
  else if (/^(?:ExpressionStatement|VariableDeclaration)$/.test(statement.type)) {
    const declared =
      statement.type === 'VariableDeclaration' ? statement.declarations.map(({ id }) => id) : [];
    const isPlainPattern = (node: Node): boolean =>
      declared.includes(node as never) && !Reflect.get(node, 'typeAnnotation');
    slicer.add(statement, depth, (node) => node === options || isPlainPattern(node));
    const calls = descendantsOf(statement).filter(({ type }) => type === 'CallExpression');
    const { text, imports } = slicer.finish();
    return { text: `${calls.indexOf(call)} ${text}`, imports };
  } else slicer.add(path[1]!, 0);
  return slicer.finish();
}

/** The slice for the types of some exports. The name `*` stands for all of them, and for all that the file declares. */
export function sliceOfExports(program: Program, names: readonly string[]): Slice {
  const slicer = new Slicer([program]);
  const hasDefault = program.body.some(({ type }) => type === 'ExportDefaultDeclaration');
  // A default import may get the whole of a CommonJS module.
  const isAll = names.includes('*') || (names.includes('default') && !hasDefault);
  const isWanted = (name: string): boolean => isAll || names.includes(name);

  for (const { node, declares } of scopeOf(program).statements) {
    const source = 'source' in node ? stringIn(node.source) : undefined;
    if (node.type === 'ExportAllDeclaration') {
      slicer.add(node, 0);
      slicer.imports.push(...(isAll ? ['*'] : names).map((name): [string, string] => [source!, name]));
    } else if (node.type === 'ExportNamedDeclaration' && !node.declaration) {
      for (const one of node.specifiers.filter(({ exported }) => isWanted(nameOf(exported)))) {
        slicer.add({ ...node, specifiers: [one] }, 0);
        if (source) slicer.imports.push([source, 'local' in one ? nameOf(one.local) : '*']);
      }
    } else if (
      node.type === 'ExportDefaultDeclaration'
        ? isWanted('default')
        : /^TS(?:ExportAssignment|ModuleDeclaration)$/.test(node.type)
    ) {
      slicer.add(node, 0);
      for (const name of declares) slicer.follow(name, 0);
    } else if (node.type !== 'ImportDeclaration')
      for (const name of declares.filter(isWanted)) slicer.follow(name, 0);
  }
  return slicer.finish();
}
