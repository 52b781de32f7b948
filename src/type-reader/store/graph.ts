/** The compiler cannot tell the type. Using it is an error that gives this cause. */
export interface Unresolved {
  unresolved: string;
}

/** What a mock gives for a type. Plain JSON, because it is cached on disk. */
export type Deep =
  | 'false'
  | 'zero'
  | 'bigint'
  | 'string'
  | 'undefined'
  | 'null'
  | 'array'
  | 'set'
  | 'map'
  | 'record'
  | 'this'
  | 'date'
  | 'regexp'
  | 'symbol'
  | 'iterator'
  | 'asyncIterator'
  /** A type parameter with no default, which only the caller's type argument would settle. It reads as `undefined`. */
  | 'generic'
  /** The result of a function that cannot return. */
  | 'never'
  | Unresolved
  | { promise: Deep }
  | { literal: string | number | boolean }
  | { bigint: string }
  | { tuple: Deep[] }
  /**
   * An optional object. It reads as `undefined` or `null` until the test sets up something inside it, and then as
   * `otherwise`.
   */
  | { nullish: 'undefined' | 'null'; otherwise: Deep }
  /** A record whose values are objects. */
  | { record: Deep }
  | ObjectReference;

export interface ObjectReference {
  object: number;
  isFunction: boolean;
  hasBase?: true;
  isError?: true;
  /** For a class and for its instances: a name that they have in common, and that no other class has. */
  classOf?: string;
  instanceOf?: string;
  /** For an instance: those names of the classes that its own class extends. */
  bases?: string[];
}

/** What can be told of a type by looking at a value. */
export type Shape =
  | 'any'
  | 'string'
  | 'number'
  | 'boolean'
  | 'bigint'
  | 'symbol'
  | 'undefined'
  | 'null'
  | 'function'
  /** Some object, whose members were not read. */
  | 'object'
  | { literal: string | number | boolean }
  | { items: Shape[] }
  | { instanceOf: string }
  | { members: Record<string, Shape[]>; required: string[]; isOpen: boolean; className?: string | undefined };

export interface DeepParameter {
  /** One for each part of a union. */
  shapes: Shape[];
  /** The same for parameters whose types are written the same. */
  id: string;
}

export interface DeepSignature {
  /** The least and the most arguments that it takes. No second number means any. */
  arity: [number, number?];
  result: Deep;
  /** Only where overloads have different results. A rest parameter is the last, and stands for each of its arguments. */
  parameters?: DeepParameter[];
  /** The same for overloads whose results are written the same. */
  resultId?: string;
}

/** One of the object types in a union. */
export interface Arm {
  type: Deep;
  /** The values that it allows for each member that tells the arms apart. */
  discriminants: Record<string, Shape[]>;
  /** The members that not all arms have. */
  keys: string[];
}

/** A class of which the type is a kind. For an Observable, `rxjs` is one of the files of that package. */
export type Base = 'array' | 'set' | 'map' | 'promise' | { rxjs: string };

export interface ObjectType {
  /** A well-known symbol goes by a name such as `@@iterator`. */
  members: Record<string, Deep>;
  /** The private and protected members, which `Object.keys` of the mock leaves out. */
  hidden: string[];
  /** The members that are absent until the test sets them up. */
  optional: string[];
  /** The members for which a mock cannot stand: primitives, enums, and whatever may be `undefined` or `null`. */
  data?: string[];
  /** `members` lacks what this base has. An empty real one supplies that. */
  base?: Base;
  /** For a union, whose other fields are those of the arm that it has by default. */
  arms?: Arm[];
  calls: DeepSignature[];
  constructions: DeepSignature[];
  /** What `await` gives, if the type has a `then`, as a query builder does. */
  awaited?: Deep;
}

/** One step from a type into it. */
export type TypeStep = ['member', string] | ['calls' | 'constructions' | 'arms', number] | ['awaited'];

/** The type without its promise and its `undefined` or `null`: `User` for `Promise<User | null>`. */
export function coreOf(type: Deep): Deep {
  if (typeof type === 'string') return type;
  if ('record' in type) return 'record';
  return 'promise' in type ? coreOf(type.promise) : 'otherwise' in type ? coreOf(type.otherwise) : type;
}

/** The type of a record's values, where that is kept. */
export function valuesOfRecord(type: Deep): Deep | undefined {
  if (typeof type === 'string') return undefined;
  if ('record' in type) return type.record;
  return 'promise' in type
    ? valuesOfRecord(type.promise)
    : 'otherwise' in type
      ? valuesOfRecord(type.otherwise)
      : undefined;
}

export function referenceOf(type: Deep | undefined): ObjectReference | undefined {
  const core = type && coreOf(type);
  return typeof core === 'object' && 'object' in core ? core : undefined;
}

export function objectIdOf(type: Deep | undefined): number | undefined {
  return referenceOf(type)?.object;
}

/** The type that one step leads to. `object` is the object type that `type` refers to, if it refers to one. */
export function stepInto(type: Deep, object: ObjectType | undefined, step: TypeStep): Deep | undefined {
  if (step[0] === 'awaited') return object?.awaited;
  if (step[0] === 'arms') return object?.arms?.[step[1]]?.type;
  if (step[0] !== 'member') return object?.[step[0]][step[1]]?.result;
  const core = coreOf(type);
  if (core === 'record') return valuesOfRecord(type);
  if (typeof core === 'object' && 'tuple' in core) return core.tuple[Number(step[1])];
  return object && Object.hasOwn(object.members, step[1]) ? object.members[step[1]] : undefined;
}

/** The types of one mock. Types can be endless, so only those that are likely to be used have been read. */
export interface TypeGraph {
  readonly root: Deep;
  /** If not, it has only the defaults of `defaults: true`, and the mock may have members that it lacks. */
  readonly isDeep: boolean;
  readonly objects: Record<number, ObjectType | undefined>;
  /**
   * Asks the compiler for a graph that also has the type at the end of this path. Object numbers may differ
   * between graphs.
   */
  deepen(path: TypeStep[]): TypeGraph;
}

/** What the compiler has said of one mock. */
export interface ReadType {
  graph: TypeGraph;
  /** For a parameter of a constructor: whether it is optional or has a default value. */
  isOptional?: boolean;
}

export interface TypeRequest {
  isDeep: boolean;
  /** Whether `defaults` comes from `configure`, and so holds for mocks with no options too. */
  isForAll: boolean;
}

export const NO_MEMBERS: ObjectType = { members: {}, hidden: [], optional: [], calls: [], constructions: [] };
