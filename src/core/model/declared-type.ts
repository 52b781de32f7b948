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
  | { promise: Default };

export interface DeclaredMember {
  read?: Default;
  call?: Default;
}

/** The defaults of a mocked type. Members that have none are left out. */
export interface DeclaredType extends DeclaredMember {
  members: Record<string, DeclaredMember>;
}
