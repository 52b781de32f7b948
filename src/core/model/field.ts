export const INITIAL = Symbol.for('mockwright.field');

/** A value that stubs read and write through `thenGetField` and `thenSetField`. */
export interface Field<T> {
  value: T;
}

export function readField(
  scope: { readonly cells: Map<object, unknown> | undefined },
  holder: Field<unknown>,
): unknown {
  return scope.cells?.has(holder) ? scope.cells.get(holder) : Reflect.get(holder, INITIAL);
}
