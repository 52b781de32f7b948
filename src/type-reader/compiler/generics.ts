import type { CallExpression, Expression, Signature, Type, TypeChecker } from 'typescript';
import type { Classic } from './compiler.js';
import type { Types } from './types.js';

/** Parts of TypeScript 5 and 6 that their declarations leave out. */
interface Undeclared {
  createAnonymousType(
    name: undefined,
    members: Map<never, never>,
    calls: Signature[],
    constructions: [],
    indexes: [],
  ): Type;
  createSyntheticExpression(type: Type): Expression;
}

/**
 * No API fills in a signature's type parameters. So this has the compiler resolve a made-up call with no arguments,
 * from which it infers nothing: each type parameter gets its default, or else its constraint.
 */
export function defaultResultOf(
  ts: Classic,
  checker: TypeChecker,
  signature: Signature,
  place: CallExpression,
): Type | undefined {
  if (!signature.typeParameters) return undefined;
  try {
    const type = (checker as unknown as Undeclared).createAnonymousType(
      undefined,
      new Map<never, never>(),
      [signature],
      [],
      [],
    );
    const callee = (ts.factory as unknown as Undeclared).createSyntheticExpression(type);
    const call = ts.factory.createCallExpression(callee, undefined, []);
    // As a statement of its own, the call has no expected type to infer from. The flags mark the nodes as parsed ones.
    const statement = ts.factory.createExpressionStatement(call);
    Object.assign(statement, { parent: place.getSourceFile(), flags: 0 });
    Object.assign(call, { parent: statement, flags: 0, expression: Object.assign(callee, { parent: call }) });
    // With a list for the candidates, the missing arguments are not an error.
    return checker.getResolvedSignature(call, [])?.getReturnType();
  } catch {
    return undefined;
  }
}

/** What a generic type is when the call gives no type arguments and none are inferred. */
export function likelyTypeOf(types: Types, type: Type): Type | undefined {
  const { checker } = types.program;
  const defaultOf = (each: Type | undefined): Type | undefined => {
    const given =
      each && types.is(each, 'TypeParameter') ? checker.getDefaultFromTypeParameter(each) : undefined;
    return given && !types.is(given, 'Any', 'Unknown', 'Never') ? given : undefined;
  };
  const [checked, wanted, whenTrue, whenFalse] = types.is(type, 'Conditional')
    ? types.program.branchesOf(type)
    : [];
  const given = defaultOf(checked);
  const branch = given && (checker.isTypeAssignableTo(given, wanted!) ? whenTrue : whenFalse);
  const likely = branch ?? defaultOf(type) ?? checker.getBaseConstraintOfType(type);
  return likely && !types.is(likely, 'Any', 'Unknown') ? likely : undefined;
}
