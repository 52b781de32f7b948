import type { Site } from '../base/location.js';
import { findDescriptor, type AnyFunction, type Key } from '../base/values.js';
import type { DeclaredType, Deep, TypeGraph, TypeStep } from './declared-type.js';
import type { InvocationKind } from './kind.js';
import type { Options } from './options.js';

/** The key of what a call returns, so that `db.table().first` is a path like any other. */
export const RESULT = Symbol.for('mockwright.result');

/** What a mock knows of the scope that it was made in. */
export interface Owner {
  readonly name: string;
}

/**
 * How a mock of a drop-in entry differs from ours. What is done to such a mock outside any test
 * lasts for the whole file, as it does in the libraries that those entries stand in for.
 */
export interface Habits {
  /** What the member holds as data, or `NOTHING`. It takes the place of `values` and assigned fields. */
  plainValue(member: Member): unknown;
  /** Answers what no stub does, or gives `NOTHING`. */
  answer(interaction: Interaction, receiver: unknown): unknown;
  /** What a call or a read gives when nothing answers. */
  readonly emptyAnswer: unknown;
  /** The line that would stub a call, in the other library's words. */
  stubLine(name: string, args: string): string;
  /** Whether the runner clears and resets it along with its own mocks. */
  readonly followsRunner: boolean;
}

/** What all members of one mock or spy have in common. */
export interface Mock {
  /** None for a patched object, whose options belong to the scopes that spy on it. */
  readonly options: Options | undefined;
  hasScopedOptions: boolean;
  readonly owner: Owner;
  readonly site: Site | undefined;
  name: string | undefined;
  /** The source text of a callback that used this mock, and the member it used. */
  mention: { source: string; member: Member } | undefined;
  readonly mockedClass: AnyFunction | undefined;
  readonly isSpy: boolean;
  readonly declaredType: DeclaredType | undefined;
  /** With `defaults: 'deep'`. It takes the place of `declaredType`. */
  readonly typeGraph: TypeGraph | undefined;
  /** Why the `defaults` setting could not be followed for this mock. */
  readonly whyUntyped: string | undefined;
  /** On what `withMocks` made without knowing the type: it can be called, but is more likely an object. */
  readonly isParameter: boolean;
  /** On a patched object: how many scopes spy on it, and how to put it back after the last. */
  patch: { holders: number; restorers: (() => void)[]; hasFields: boolean } | undefined;
  habits: Habits | undefined;
  /** On a mock that only answers for a stub of another member. Reports pass over it. */
  branchOf?: Member;
  /** Makes the value that users hold for a member. */
  present(member: Member): object;
}

/** How to reach a real member. A spied field has accessors for the value that the spy keeps. */
export interface Original extends PropertyDescriptor {
  isField?: boolean;
  /** On a method: whether the object now holds something else in its place. */
  isReplaced?: () => boolean;
  /** On an inherited method: what the prototype has now, which may be another spy's by then. */
  inherited?: () => unknown;
}

export interface Typed {
  graph: TypeGraph;
  type: Deep;
  readonly path: TypeStep[];
}

/** A node in a mock's tree: the mock itself, a member at any depth, or the result of a chained call. */
export class Member {
  children: Map<Key, Member> | undefined = undefined;
  /** What users hold. Made on first need. */
  value: object | undefined = undefined;
  original: Original | undefined = undefined;
  /** On a result: the call that returned it, or the pattern that describes that call. */
  origin: Interaction | undefined = undefined;
  /** Where stubs are filed. The results of one member share a node here, so chains can overlap. */
  canonical: Member = this;
  /** Spares looking the ledger up in its scope, as one call would several times. */
  latestLedger: { readonly scope: Owner } | undefined = undefined;
  /** Whether any block has a ledger for it. Most members never need to look beyond their test. */
  isKnownToBlocks = false;
  /** The `prototype` of what constructing this member gives. */
  instancePrototype: object | undefined = undefined;
  /** Its place in the type of a deep mock, once that has been asked for; `null` if it has none. */
  typed: Typed | null | undefined = undefined;
  readonly depth: number;

  constructor(
    readonly mock: Mock,
    readonly parent: Member | undefined,
    readonly key: Key,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }
}

export function childOf(parent: Member, key: Key): Member {
  let child = parent.children?.get(key);
  if (!child) {
    const { mock } = parent;
    child = new Member(mock, parent, key);
    if (parent.canonical !== parent) child.canonical = childOf(parent.canonical, key);
    if (mock.mockedClass && !parent.parent && !(key in Object.prototype && key !== 'toString')) {
      child.original = findDescriptor(mock.mockedClass.prototype as object, key);
    }
    (parent.children ??= new Map()).set(key, child);
  }
  return child;
}

export function resultOf(origin: Interaction): Member {
  const callee = origin.member;
  const result = new Member(callee.mock, callee, RESULT);
  result.origin = origin;
  result.canonical = childOf(callee.canonical, RESULT);
  return result;
}

export function nearestResult(member: Member): Member | undefined {
  let node: Member | undefined = member;
  while (node && node.key !== RESULT) node = node.parent;
  return node;
}

export function rootOf(member: Member): Member {
  return member.parent ? rootOf(member.parent) : member;
}

export function isWithin(member: Member, ancestor: Member): boolean {
  if (member.mock !== ancestor.mock) return false;
  let node = member;
  while (node.depth > ancestor.depth) node = node.parent!;
  return node === ancestor;
}

export function isWithinAny(member: Member, ancestors: Member[]): boolean {
  for (const ancestor of ancestors) if (isWithin(member, ancestor)) return true;
  return false;
}

/** Whether the value is a real object that a spy has patched, as opposed to a stand-in. */
export function isPatchedObject(member: Member): boolean {
  return !member.parent && !member.mock.options;
}

/** Whether the member is reached by a property, as opposed to being a mock or a result. */
export function isProperty(member: Member): boolean {
  return member.parent !== undefined && member.key !== RESULT;
}

export interface Interaction {
  readonly member: Member;
  readonly kind: InvocationKind;
  readonly args: readonly unknown[];
}
