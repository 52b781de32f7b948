/** What a declared type answers with. Plain JSON, because it is cached on disk. */
export type Default =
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
  | { promise: Default }
  | Unresolved;

/** The compiler cannot tell the type. Using it is an error that gives this cause. */
export interface Unresolved {
  unresolved: string;
}

export interface DeclaredMember {
  read?: Default;
  call?: Default;
}

/** The defaults of a mocked type. Members that have none are left out. */
export interface DeclaredType extends DeclaredMember {
  members: Record<string, DeclaredMember>;
  isFunction?: boolean;
}

/** What a deep mock gives for a type. */
export type Deep =
  | Extract<Default, string>
  | 'date'
  | 'regexp'
  | 'symbol'
  | 'iterator'
  | 'asyncIterator'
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
  | { object: number; isFunction: boolean };

export interface DeepSignature {
  /** The least and the most arguments that it takes. No second number means any. */
  arity: [number, number?];
  result: Deep;
}

export interface ObjectType {
  /** A well-known symbol goes by a name such as `@@iterator`. */
  members: Record<string, Deep>;
  /** The private and protected members, which `Object.keys` of the mock leaves out. */
  hidden: string[];
  calls: DeepSignature[];
  constructions: DeepSignature[];
  /** What `await` gives, if the type has a `then`, as a query builder does. */
  awaited?: Deep;
}

/** One step from a type into it. */
export type TypeStep = ['member', string] | ['calls' | 'constructions', number] | ['awaited'];

/** The type without its promise and its `undefined` or `null`: `User` for `Promise<User | null>`. */
export function coreOf(type: Deep): Deep {
  if (typeof type === 'string') return type;
  return 'promise' in type ? coreOf(type.promise) : 'otherwise' in type ? coreOf(type.otherwise) : type;
}

export function objectIdOf(type: Deep | undefined): number | undefined {
  const core = type && coreOf(type);
  return typeof core === 'object' && 'object' in core ? core.object : undefined;
}

/** The type that one step leads to. `object` is the object type that `type` refers to, if it refers to one. */
export function stepInto(type: Deep, object: ObjectType | undefined, step: TypeStep): Deep | undefined {
  if (step[0] === 'awaited') return object?.awaited;
  if (step[0] !== 'member') return object?.[step[0]][step[1]]?.result;
  const core = coreOf(type);
  if (typeof core === 'object' && 'tuple' in core) return core.tuple[Number(step[1])];
  return object && Object.hasOwn(object.members, step[1]) ? object.members[step[1]] : undefined;
}

/** The types of one mock. Types can be endless, so only those that are likely to be used have been read. */
export interface TypeGraph {
  readonly root: Deep;
  readonly objects: Record<number, ObjectType | undefined>;
  /**
   * Asks the compiler for a new graph that also has the type at the end of this path. Object numbers differ
   * between graphs.
   */
  deepen(path: TypeStep[]): TypeGraph;
}

/** What the compiler has said of one mock. */
export interface Reflection {
  flat: DeclaredType;
  graph: TypeGraph | undefined;
}
