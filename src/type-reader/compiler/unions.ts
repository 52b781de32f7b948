// Which part of a union a deep mock has by default. The compiler orders a union by what it happened to see first,
// which differs from run to run, so the order is taken from the declarations.
import type {
  IndexedAccessTypeNode,
  Symbol as Name,
  Node,
  Type,
  TypeOperatorNode,
  TypeReferenceNode,
} from 'typescript';
import type { Types } from './types.js';

const NODES_SEARCHED = 2000;

/** The first of the parts that these nodes name, or that the declarations name to which they refer. */
function firstDeclared(types: Types, parts: readonly Type[], nodes: Node[]): Type | undefined {
  const { program } = types;
  const { checker, SyntaxKind, SymbolFlags } = program;
  const seen = new Set<Node>();
  const byText = (text: string): Type | undefined =>
    parts.find((part) => !types.is(part, 'EnumLiteral') && String(types.literalValueOf(part)) === text);

  function byType(node: Node): Type | undefined {
    const type = checker.getTypeAtLocation(node);
    const alike = parts.filter((part) => part.getSymbol() && part.getSymbol() === type.getSymbol());
    return parts.includes(type) ? type : alike.length === 1 ? alike[0] : undefined;
  }

  function inDeclarations(given: Name | undefined, wantsKeys: boolean): Type | undefined {
    const name = given && given.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(given) : given;
    const isOpen = wantsKeys || (name && !(name.flags & (SymbolFlags.Class | SymbolFlags.Interface)));
    return isOpen ? inAny(program.declarationsOf(name), wantsKeys) : undefined;
  }

  /** Below `keyof`, the parts are the names of members. */
  function visit(node: Node, wantsKeys: boolean): Type | undefined {
    if (seen.size > NODES_SEARCHED || seen.size === seen.add(node).size) return undefined;
    const { kind } = node;
    const { name } = node as { name?: Node };
    if (
      wantsKeys &&
      name &&
      kind >= SyntaxKind.PropertySignature &&
      byText(Reflect.get(name, 'text') as string)
    )
      return byText(Reflect.get(name, 'text') as string);
    if (kind === SyntaxKind.Parameter) return undefined;
    if (
      kind === SyntaxKind.StringLiteral ||
      kind === SyntaxKind.NumericLiteral ||
      kind === SyntaxKind.PrefixUnaryExpression
    )
      return wantsKeys
        ? undefined
        : byText(kind === SyntaxKind.StringLiteral ? (Reflect.get(node, 'text') as string) : node.getText());
    const own = node.parent?.kind === SyntaxKind.UnionType ? byType(node) : undefined;
    if (own) return own;
    if (kind === SyntaxKind.TypeOperator && (node as TypeOperatorNode).operator === SyntaxKind.KeyOfKeyword)
      return visit((node as TypeOperatorNode).type, true);
    if (kind === SyntaxKind.IndexedAccessType) {
      const { objectType, indexType } = node as IndexedAccessTypeNode;
      const key = types.literalValueOf(checker.getTypeAtLocation(indexType));
      if (typeof key === 'string')
        return inDeclarations(checker.getTypeAtLocation(objectType).getProperty(key), wantsKeys);
    }
    const {
      typeName,
      exprName,
      typeArguments = [],
    } = node as Partial<TypeReferenceNode> & { exprName?: Node };
    const reference = typeName ?? exprName;
    if (reference)
      return (
        inAny(typeArguments, wantsKeys) ?? inDeclarations(checker.getSymbolAtLocation(reference), wantsKeys)
      );
    return node.forEachChild((child) => (child === name ? undefined : visit(child, wantsKeys)));
  }

  function inAny(list: readonly Node[], wantsKeys: boolean): Type | undefined {
    for (const node of list) {
      const found = visit(node, wantsKeys);
      if (found) return found;
    }
    return undefined;
  }

  return inAny(nodes, false);
}

/**
 * An arm such as `{ ok: false }`. A boolean is `false` by default, so that no check passes by accident. The exception is `done`,
 * for which a loop waits.
 */
function hasFalseDiscriminant(types: Types, arm: Type, flags: Name[], place: Node): boolean {
  return flags.some(({ name }) => {
    const member = arm.getProperty(name);
    return (
      member &&
      types.literalValueOf(types.program.checker.getNonNullableType(types.typeOfMember(member, place))) ===
        (name === 'done')
    );
  });
}

/** An arm such as `{ data: Row[]; error: null }`. Choosing another would invent a failure. */
export function hasNullError(types: Types, arm: Type, place: Node): boolean {
  return arm
    .getProperties()
    .some(
      (member) => /^err$|errors?$/i.test(member.name) && types.is(types.typeOfMember(member, place), 'Null'),
    );
}

/** The members that all arms of a union have, and whose literal values or `null` may tell the arms apart. */
export function discriminantsOf(types: Types, union: Type, place: Node): Name[] {
  const { checker } = types.program;
  const common = checker.getPropertiesOfType(checker.getNonNullableType(union));
  const isLiteral = (type: Type): boolean =>
    types.literalValueOf(type) !== undefined || types.is(type, 'Null');
  // Elements of the DOM have hundreds of members in common, and no discriminant.
  return common.length > 100
    ? []
    : common.filter((member) => types.alternativesOf(types.typeOfMember(member, place)).some(isLiteral));
}

/** `nodes` are where the union may be written, the likeliest first. */
export function defaultPartOf(types: Types, union: Type, nodes: Node[]): Type {
  const { program } = types;
  const rankOf = (part: Type): number => {
    if (types.is(part, 'Undefined', 'Void', 'Null')) return 4;
    if (types.literalValueOf(part) === false) return 1;
    return types.primitiveOf(part) ? 0 : types.is(part, 'Object', 'Intersection') ? 3 : 2;
  };
  const rank = Math.min(...program.partsOf(union).map(rankOf));
  let parts = program.partsOf(union).filter((part) => rankOf(part) === rank);
  if (rank === 3 && parts.length > 1) {
    const withoutError = parts.filter((part) => hasNullError(types, part, nodes.at(-1)!));
    if (withoutError.length > 0) parts = withoutError;
    const flags = discriminantsOf(types, union, nodes.at(-1)!);
    const withFalse = parts.filter((part) => hasFalseDiscriminant(types, part, flags, nodes.at(-1)!));
    if (withFalse.length > 0) parts = withFalse;
  }
  if (parts.length === 1) return parts[0]!;

  const [nearest, ...further] = nodes;
  const declared = firstDeclared(types, parts, [
    nearest!,
    ...program.declarationsOf(program.aliasOf(union).name),
    ...further,
  ]);
  const keyOf = (part: Type): string => {
    const [member] = types.is(part, 'EnumLiteral', 'Enum') ? program.declarationsOf(part.getSymbol()) : [];
    return member
      ? `${program.filesOf(part.getSymbol())[0]} ${String(member.pos).padStart(9, '0')}`
      : program.checker.typeToString(part);
  };
  return (
    declared ??
    parts
      .map((part) => [keyOf(part), part] as const)
      .reduce((least, each) => (each[0] < least[0] ? each : least))[1]
  );
}
