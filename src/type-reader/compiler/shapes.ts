import type { Node, Type, TypeReference } from 'typescript';
import type { Shape } from '../store/graph.js';
import type { Types } from './types.js';

/** How many members of an object are looked at, at each depth. */
const MEMBERS = [60, 12];

const PRIMITIVES = [
  ['string', 'String', 'TemplateLiteral', 'StringMapping'],
  ['number', 'Number', 'Enum'],
  ['bigint', 'BigInt', 'BigIntLiteral'],
  ['symbol', 'ESSymbol', 'UniqueESSymbol'],
  ['undefined', 'Undefined', 'Void'],
  ['null', 'Null'],
] as const;

/** What a value must look like to be of the type: one shape for each part of a union. */
export function shapesOf(types: Types, type: Type, place: Node, depth = 0): Shape[] {
  const shapes = types.alternativesOf(type).flatMap((part) => shapesOfPart(types, part, place, depth));
  return [...new Map(shapes.map((shape) => [JSON.stringify(shape), shape])).values()];
}

function shapesOfPart(types: Types, type: Type, place: Node, depth: number): Shape[] {
  const { program } = types;
  const { checker } = program;
  const literal = types.literalValueOf(type);
  if (literal !== undefined) return [{ literal }];
  const primitive = PRIMITIVES.find(([, ...flags]) => types.is(type, ...flags));
  if (primitive) return [primitive[0]];
  if (types.is(type, 'Never')) return [];
  if (types.is(type, 'NonPrimitive')) return ['object'];
  if (!types.is(type, 'Object', 'Intersection')) {
    const constraint = checker.getBaseConstraintOfType(type);
    return constraint && constraint !== type ? shapesOf(types, constraint, place, depth) : ['any'];
  }
  const branded =
    types.is(type, 'Intersection') && program.partsOf(type).find((part) => types.primitiveOf(part));
  if (branded) return shapesOf(types, branded, place, depth);

  const name = type.getSymbol();
  const builtIn = types.builtInName(name);
  if (types.isCallable(type) || builtIn === 'Function') return ['function'];
  if (checker.isTupleType(type)) return [{ items: ['any'] }];
  if (types.collectionOf(type) === 'array') {
    const item =
      depth < MEMBERS.length && !types.isMapped(type)
        ? checker.getTypeArguments(type as TypeReference)[0]
        : undefined;
    return [{ items: item ? shapesOf(types, item, place, depth + 1) : ['any'] }];
  }
  const isClass =
    name && name.flags & program.SymbolFlags.Variable
      ? builtIn
      : name && name.flags & program.SymbolFlags.Class;
  const instance: Shape[] = isClass ? [{ instanceOf: name!.name }] : [];
  if (builtIn && isClass) return instance;

  const properties = checker
    .getPropertiesOfType(type)
    .filter(({ escapedName }) => !/^__[@#]/.test(escapedName as string));
  if (properties.length === 0) return [type.getStringIndexType() ? 'object' : 'any'];
  if (properties.length > (MEMBERS[depth] ?? 0)) return [...instance, 'object'];
  const members = properties.map(
    (member) => [member.name, shapesOf(types, types.typeOfMember(member, place), place, depth + 1)] as const,
  );
  const required = properties.filter((member) => !types.isOptional(member)).map((member) => member.name);
  return [
    ...instance,
    {
      members: Object.fromEntries(members),
      required,
      isOpen: type.getStringIndexType() !== undefined,
      className: isClass ? name!.name : undefined,
    },
  ];
}
