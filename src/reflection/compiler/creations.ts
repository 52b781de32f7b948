import type { CallExpression, Expression, Node, Program, SourceFile } from 'typescript';
import type { Creation, Point } from '../report.js';
import { TypeReader } from './defaults.js';
import type { Compiler } from './load.js';
import { Unknowable } from './unknowable.js';

const CREATORS = ['mock', 'mockFn', 'spy'];
const DECLARED_IN = /\/core\/api\/(?:mock|spy)\.(?:d\.)?ts$/;

/** The calls of `mock`, `mockFn` and `spy` that may ask for defaults, under whatever name they were imported. */
export function callsIn(ts: Compiler, program: Program, source: SourceFile): CallExpression[] {
  const checker = program.getTypeChecker();
  const calls: CallExpression[] = [];

  /** Asking for the type of any other callee, such as `expect(x).toBe`, would check most of the file. */
  function isName(node: Expression): boolean {
    return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isName(node.expression));
  }

  function mayHaveDefaults(options: Expression | undefined): boolean {
    if (!options || !ts.isObjectLiteralExpression(options)) return options !== undefined;
    return options.properties.some(({ name }) => !name || !ts.isIdentifier(name) || name.text === 'defaults');
  }

  function isCreation({ expression, arguments: args }: CallExpression): boolean {
    if (!isName(expression) || !mayHaveDefaults(args.at(-1))) return false;
    const callee = checker.getTypeAtLocation(expression).getSymbol();
    const file = callee?.valueDeclaration?.getSourceFile().fileName ?? '';
    if (!DECLARED_IN.test(file) || !CREATORS.includes(callee!.name)) return false;
    // The one argument of `spy(target)` or `mock(SomeClass)` is no options.
    return (
      args.length > 1 ||
      (callee!.name !== 'spy' && !checker.getTypeAtLocation(args[0]!).getProperty('prototype'))
    );
  }

  function visit(node: Node): void {
    if (ts.isCallExpression(node) && isCreation(node)) calls.push(node);
    ts.forEachChild(node, visit);
  }

  visit(source);
  return calls;
}

export function creationOf(ts: Compiler, program: Program, call: CallExpression): Creation {
  function pointOf(offset: number): Point {
    const { line, character } = call.getSourceFile().getLineAndCharacterOfPosition(offset);
    return [line + 1, character + 1];
  }
  const type = Unknowable.orCause(() => new TypeReader(ts, program, call).read());
  return { start: pointOf(call.getStart()), end: pointOf(call.arguments.pos), type };
}
