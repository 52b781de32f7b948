import type { Invocation } from './invocation.js';
import type { Interaction, Member } from './member.js';

/** How a pattern's arguments are matched: by mockwright's rules, or by those of a drop-in entry's library. */
export interface ArgumentRules {
  equals(expected: unknown, actual: unknown): boolean;
  /** Whether a trailing `undefined` differs from an omitted argument. */
  readonly hasExactArity: boolean;
  /** The arguments that a verification compares: as they were at the call, or as they are now. */
  argumentsOf(invocation: Invocation): readonly unknown[];
  /** Whether the indexes know how it compares this expected argument. */
  isIndexable(expected: unknown): boolean;
  /** Whether a check that could never fail is a `MisuseError`, as opposed to a pass. */
  readonly refusesVacuousChecks: boolean;
}

/** A described interaction. Its arguments are values or matchers. */
export interface Pattern extends Interaction {
  /** Whether any further arguments may follow. */
  readonly rest: boolean;
  /** Whether all its arguments are primitives, and it is not a chain. */
  readonly isPrimitive: boolean;
  /** In a chain, the call on whose result this interaction takes place: `db.table()` for `db.table().first()`. */
  readonly via: Pattern | undefined;
  /** Whether a construction matches as well as a call, as for `when(member)`. */
  readonly anyUse: boolean;
  /**
   * The member as the callback wrote it, if a property on the way gave another mock. With `app.db` stubbed to give
   * `db`, the pattern of `app.db.get()` has the member `db.get` and the route `app.db.get`. The route also finds
   * calls on mocks that `app.db` gave earlier.
   */
  readonly route?: Member;
  /** On a spied prototype or class: the one object that the callback named, if that inherits the member. */
  readonly receiver?: object;
  /** On the prototype of a spied class: the construction that must have made the receiver, as in `new Lamp(1).glow()`. */
  readonly construction?: Pattern;
  readonly rules: ArgumentRules;
}
