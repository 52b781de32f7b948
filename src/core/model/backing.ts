import type { Site } from '../base/location.js';
import type { Key } from '../base/values.js';
import type { Invocation } from './invocation.js';
import type { Member, Mock, Role } from './member.js';
import type { InvocationKind, Options } from './options.js';
import type { Pattern } from './pattern.js';
import type { Scope } from './scope.js';

/** Why the log cannot hold an interaction. `report/misuse.ts` words each. */
export type Unlogged =
  'lookup' | 'plain function' | 'built-in' | 'behind a property' | 'real result' | 'real export';

/**
 * What stands behind a double's stubs: nothing but its options for a mock, the real object for a spy, and the
 * stored data for a drop-in mock. The engine asks this interface, and never which of them it has.
 */
export interface Backing {
  /** What reports call the double. */
  readonly noun: 'mock' | 'spy';
  /** Whether the double is a function for sure if it can be called. One whose type is unknown may stand for an object. */
  readonly isSurelyFunction: boolean;
  /** The data that it holds for a member, or `NOTHING`. */
  storedValue(scope: Scope, member: Member): unknown;
  /** The keys of the data that it was made with. */
  storedKeys(member: Member): Key[];
  /** Whether `double.member` is data or a method, as far as that is known before it is used. */
  roleOf(member: Member): Role;
  /** Answers an invocation that no stub does, or gives `NOTHING`. */
  answer(scope: Scope, invocation: Invocation, options: Options): unknown;
  /** Does to the real member what the invocation did to the double. */
  runOriginal(invocation: Invocation): unknown;
  /** For `audit`: whether the test has given the member an implementation that the engine does not know of. */
  hasImplementation?(member: Member): boolean;
  /** What a reserved name gives, where this kind of double has more than the usual. */
  builtInOf?(member: Member, key: Key): unknown;
  /** Narrows a pattern to the object on which the callback used the member, where objects share the member. */
  withReceiver?(pattern: Pattern, receiver: unknown): Pattern | undefined;
  /** What a callback gets from a call, if that is not the mock for its result. */
  standInFor?(pattern: Pattern): object | undefined;
  /** Answers the library itself, or a matcher that it runs, with nothing logged, counted or refused. */
  answerQuietly(invocation: Invocation): unknown;
  /** Answers in a test that has exceeded a limit, and whose code has caught that error and gone on. */
  answerWhenStuck(scope: Scope, invocation: Invocation): unknown;
  /** What an unstubbed read would give, or `NOTHING` if that is the member itself or would take code that may not run. */
  peek(scope: Scope, member: Member, mayRunCode: boolean): unknown;
  /** Why the code cannot have used the member in this test, and the fix. A negative check of it is refused. */
  whyUnreachable?(scope: Scope, member: Member): string | undefined;
  /** For a report: what may have kept the code from using a stub of the member. */
  whyUnused?(member: Member): string | undefined;
  /** For a report: how to put a mock in the place of a real member. */
  howToMock?(member: Member): string;
  /** For a report: what to call the double, where a variable's name will not do. */
  nameAt?(site: Site | undefined): string;
  /** Whether code imports the member, and so uses it by its own name and not as a property. */
  isImported?(member: Member): boolean;
  /** Why an unstubbed read or call of the member would not be logged. */
  whyUnlogged(scope: Scope, member: Member, kind: InvocationKind): Unlogged | undefined;
}

export function backingOf({ mock }: Pick<Member, 'mock'>): Backing {
  return mock.backing as Backing;
}

/** The scope in which the mock was made. */
export function ownerOf(mock: Mock): Scope {
  return mock.owner as Scope;
}
