import type {
  CallExpression,
  Expression,
  Node,
  ObjectLiteralExpression,
  ParameterDeclaration,
  PropertyAccessExpression,
  SourceFile,
  Type,
  TypeReference,
} from 'typescript';
import { MOCK_MAKERS } from '../../core/base/source-text.js';
import type { Deep } from '../store/graph.js';
import type { Creation, Described, Point } from '../store/report.js';
import type { Program } from './compiler.js';
import type { DeepReader } from './deep.js';
import { moduleTypeFor } from './mocked-modules.js';
import { ShallowReader } from './shallow.js';
import type { Types } from './types.js';
import { Unknowable } from './unknowable.js';

const DECLARED_IN =
  /\/(?:core\/api\/mock|features\/[\w-]+\/(?:mock-module|spy|with-mocks|replace))\.(?:d\.)?ts$/;

export interface Call {
  node: CallExpression;
  creator: string;
}

/** The calls that make mocks and may want defaults, under whatever name the function was imported. */
export function callsIn(program: Program, source: SourceFile, isForAll: boolean): Call[] {
  const { checker, SyntaxKind } = program;
  const calls: Call[] = [];

  /** The name that a callee starts with. Asking for the type of any other, such as `expect(x).toBe`, would check most of the file. */
  function rootOf(node: Expression): Node | undefined {
    if (node.kind === SyntaxKind.PropertyAccessExpression)
      return rootOf((node as PropertyAccessExpression).expression);
    return node.kind === SyntaxKind.Identifier ? node : undefined;
  }

  function mayHaveDefaults(options: Expression | undefined): boolean {
    if (options?.kind !== SyntaxKind.ObjectLiteralExpression) return options !== undefined;
    return (options as ObjectLiteralExpression).properties.some(
      ({ name }) => name?.kind !== SyntaxKind.Identifier || name.text === 'defaults',
    );
  }

  const isImported = (name: Node): boolean =>
    ((checker.getSymbolAtLocation(name)?.flags ?? 0) & program.SymbolFlags.Alias) !== 0;

  function creatorOf({ expression, arguments: args }: CallExpression): string | undefined {
    const root = rootOf(expression);
    if (!root || !(isForAll || mayHaveDefaults(args.at(-1)))) return undefined;
    // The global has no declaration in a program that lacks the setup entry's types.
    if (
      expression.getText() === 'mockModule' &&
      !checker.getSymbolAtLocation(expression)?.declarations?.length
    )
      return 'mockModule';
    // The types of a test's own variables are the slow ones. Under the setting, any call of one would be a candidate.
    const isSlow = (isForAll || root !== expression) && !isImported(root);
    const isLikely =
      /mock|spy/i.test(expression.getText()) ||
      args.some((each) => /defaults/.test(each.getText().slice(0, 200)));
    if (isSlow && !isLikely) return undefined;
    const callee = checker.getTypeAtLocation(expression).getSymbol();
    if (
      !callee ||
      !MOCK_MAKERS.includes(callee.name) ||
      !program.filesOf(callee).some((file) => DECLARED_IN.test(file))
    )
      return undefined;
    if (callee.name === 'replace') return isForAll && args.length === 2 ? callee.name : undefined;
    if (args.length > 1 || (isForAll && callee.name !== 'spy')) return callee.name;
    // The one argument of `spy(target)`, `mock(SomeClass)` or `withMocks(SomeClass)` is not an options object.
    const isOptions = (only: Expression): boolean =>
      only.kind === SyntaxKind.ObjectLiteralExpression ||
      !checker.getTypeAtLocation(only).getProperty('prototype');
    return callee.name !== 'spy' && isOptions(args[0]!) ? callee.name : undefined;
  }

  function visit(node: Node): void {
    const creator = node.kind === SyntaxKind.CallExpression && creatorOf(node as CallExpression);
    if (creator) calls.push({ node: node as CallExpression, creator });
    node.forEachChild(visit);
  }

  visit(source);
  return calls;
}

export function calleeOf({ expression }: CallExpression): string {
  return expression.getText().replace(/\s/g, '');
}

/** For each parameter of the constructor that `withMocks` is given, whether it may be left undefined. */
function optionalParameters({ program }: Types, { node }: Call): boolean[] {
  const { checker, TypeFlags } = program;
  const signature = checker.getTypeAtLocation(node.arguments[0]!).getConstructSignatures().at(-1);
  return (signature?.getParameters() ?? []).map((parameter) => {
    const [declaration] = program.declarationsOf(parameter) as ParameterDeclaration[];
    const type = checker.getTypeOfSymbolAtLocation(parameter, node);
    const parts = type.flags & TypeFlags.Union ? program.partsOf(type) : [];
    return (
      Boolean(declaration?.initializer ?? declaration?.questionToken) ||
      parts.some(({ flags }) => flags & TypeFlags.Undefined)
    );
  });
}

/** The types of the mocks that a call makes, or the import that keeps them from being known. */
function typesMadeBy(types: Types, { node, creator }: Call): readonly (Type | string)[] {
  const { program } = types;
  const { checker } = program;
  // A type that is written out spares choosing among the overloads, which is a sixth of the compiler's time.
  const written = creator === 'withMocks' ? undefined : node.typeArguments?.[0];
  const named = creator === 'mockModule' && !written ? moduleTypeFor(program, node) : undefined;
  const type = checker.getTypeAtLocation(written ?? named ?? node);
  const gap = program.isError(type) && types.failedImportIn(written ?? named ?? node);
  if (gap) return [gap.unresolved];
  if (creator !== 'withMocks' || program.isError(type) || !checker.isTupleType(type)) return [type];
  return checker
    .getTypeArguments(type as TypeReference)
    .slice(1)
    .map((parameter) => checker.getNonNullableType(parameter));
}

export function creationOf(
  types: Types,
  deep: DeepReader,
  isDeep: boolean,
  call: Call,
): Omit<Creation, 'key'> {
  const { node } = call;
  const isParameter = call.creator === 'withMocks';

  function pointOf(offset: number): Point {
    const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(offset);
    return [line + 1, character + 1];
  }

  const optional = isParameter ? optionalParameters(types, call) : [];

  function describe(type: Type, index: number): Described {
    const context = { call: node, nodes: [node] };
    const shallow = new ShallowReader(types, deep, context).read(type, isParameter);
    const readWhole = (): Deep =>
      isParameter || types.is(type, 'Union') ? deep.deepOf(type, context) : deep.objectFor(type, context);
    return { shallow, isOptional: optional[index], deep: isDeep ? readWhole() : undefined };
  }

  const mocks = typesMadeBy(types, call).map((type, index) =>
    typeof type === 'string' ? type : Unknowable.orCause(() => describe(type, index)),
  );
  return { start: pointOf(node.getStart()), end: pointOf(node.arguments.pos), callee: calleeOf(node), mocks };
}
