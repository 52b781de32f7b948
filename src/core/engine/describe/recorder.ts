import type { Site } from '../../base/location.js';
import { currentMode, inMode, quietly } from '../../base/mode.js';
import { shared } from '../../base/shared.js';
import { type AnyFunction, withProperty } from '../../base/values.js';
import { patternOf } from '../../matching/native-patterns.js';
import { NOTHING } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import { childOf, isProperty, isPrototype, type Member, RESULT, resultOf } from '../../model/member.js';
import type { InvocationKind } from '../../model/options.js';
import type { Pattern } from '../../model/pattern.js';
import { memberOf, valueOf } from '../../model/registry.js';
import { captureSite } from '../../model/state.js';
import { peek } from '../answer/peek.js';
import { noteUsedAsMember } from '../scope/lookups.js';
import { scopeFor } from '../scope/ownership.js';
import { checkExpectedValues } from './misplaced.js';

export interface Described {
  pattern: Pattern;
  /** What the callback got back for it. */
  value: unknown;
  site: Site | undefined;
}

/**
 * Takes down what a callback does to mocks, in place of performing it. What only leads up to an
 * interaction is dropped again, so `db.table(config.name).first()` leaves one entry:
 * - a read whose value is looked into, such as `db.users` in `db.users.get`;
 * - the lookup of a method, and the reads for its arguments;
 * - the start of a chain, which lives on as the `via` of its end.
 */
export class Recorder {
  described: Described[] = [];

  /**
   * The callback's use of `Symbol.toPrimitive`. An explicit call looks just like a conversion to text, so it is
   * the pattern only if the callback does nothing else.
   */
  conversion: Pattern | undefined = undefined;
  /** For each mock that a stubbed or assigned property has given, that property. See `Pattern.route`. */
  private routes: Map<Member, Member> | undefined = undefined;

  /** The members that gave the callback their own mock, since a value, if they have one, takes code to compute. */
  readonly uncomputed = new Set<Member>();

  constructor(
    private readonly keepsSites: boolean,
    /** The values to give for such members, when the callback is run again. */
    private readonly computed?: ReadonlyMap<Member, unknown>,
  ) {}

  read(member: Member, receiver: unknown): unknown {
    return quietly(() => {
      if (this.computed?.has(member.canonical)) {
        this.dropReadOfHolder(member);
        return this.computed.get(member.canonical);
      }
      const known = peek(scopeFor(member), member, false);
      if (known === NOTHING) this.uncomputed.add(member);
      const value =
        known === NOTHING || (typeof known === 'function' && !memberOf(known)) ? valueOf(member) : known;
      this.dropReadOfHolder(member);
      this.add(this.patternFor(member, 'read', [], receiver), value, undefined);
      const given = memberOf(value);
      if (given && given !== member)
        (this.routes ??= new Map<Member, Member>()).set(given, this.routeTo(member) ?? member);
      return value;
    });
  }

  interact(
    member: Member,
    kind: InvocationKind,
    args: unknown[],
    receiver: unknown,
    entry: AnyFunction,
  ): unknown {
    const site = this.keepsSites ? captureSite(entry) : undefined;
    return quietly(() => {
      this.dropReadsFor(kind === 'assignment' ? member.parent! : member, args);
      checkExpectedValues(args);
      const pattern = this.patternFor(member, kind, args.map(argumentFor), receiver);
      for (const arg of args) this.uncomputed.delete(memberOf(arg)!);
      const value = kind === 'assignment' ? undefined : resultFor(pattern);
      this.add(pattern, value, site);
      return value;
    });
  }

  private routeTo(member: Member): Member | undefined {
    if (!this.routes || member.key === RESULT) return undefined;
    const above = this.routes.has(member) ? undefined : member.parent && this.routeTo(member.parent);
    return above ? childOf(above, member.key) : this.routes.get(member);
  }

  private patternFor(member: Member, kind: InvocationKind, args: unknown[], receiver: unknown): Pattern {
    const pattern = patternOf(member, kind, args);
    const narrowed = backingOf(member).withReceiver?.(pattern, receiver);
    if (narrowed) return narrowed;
    const route = this.routeTo(member);
    return route ? { ...pattern, route } : pattern;
  }

  private add(pattern: Pattern, value: unknown, site: Site | undefined): void {
    const start = pattern.via ?? pattern.construction;
    if (start) this.dropStartOfChain(start);
    this.described.push({ pattern, value, site });
  }

  private dropStartOfChain(start: Pattern): void {
    const index = this.described.findLastIndex(({ pattern }) => pattern === start);
    if (index >= 0) this.described.splice(index, 1);
  }

  private dropReadOfHolder({ parent }: Member): void {
    const last = this.described.at(-1);
    // Getting a class's `prototype` is not a read, so the last read is that of the class.
    const holder = parent && isPrototype(parent) ? parent.parent : parent;
    if (last && isRead(last) && last.value === holder?.value) this.described.pop();
  }

  private dropReadsFor(subject: Member, args: unknown[]): void {
    const { described } = this;
    const firstRead = described.findLastIndex((entry) => !isRead(entry)) + 1;
    const lookup = described.findLastIndex(({ value }) => value === subject.value);
    // All that was read after the lookup went into the arguments. A function mock has no lookup.
    if (lookup >= firstRead) described.length = lookup;
    else described.push(...described.splice(firstRead).filter(({ value }) => !args.includes(value)));
  }
}

/** What the callback gets from a call. */
function resultFor(pattern: Pattern): object {
  const { member } = pattern;
  const standIn = backingOf(member).standInFor?.(pattern);
  if (standIn) return standIn;
  const result = resultOf(pattern);
  // The real call will give its receiver, so stubs on the result have to be filed with the receiver's.
  if (member.mock.typing.returnsReceiver(pattern)) result.canonical = member.parent!.canonical;
  return valueOf(result);
}

function isRead({ pattern }: Described): boolean {
  return pattern.kind === 'read';
}

const running = shared('recorder', () => ({ recorder: undefined as Recorder | undefined }));

/** Runs work whose interactions go to the recorder. */
export function recordWith<T>(recorder: Recorder, work: () => T): T {
  return withProperty(running, 'recorder', recorder, () => inMode('describing', work));
}

/** The recorder of the callback that is running, if one is. */
export function activeRecorder(): Recorder | undefined {
  return currentMode() === 'describing' ? running.recorder : undefined;
}

/**
 * A property whose value takes code to compute, such as one stubbed with `thenCall`, has given the callback its
 * own mock. Used as an argument, it means its value.
 */
function argumentFor(arg: unknown): unknown {
  const member = memberOf(arg);
  if (!member || !isProperty(member)) return arg;
  const scope = scopeFor(member);
  const known = peek(scope, member, true);
  if (known !== NOTHING) return known;
  noteUsedAsMember(scope, member);
  return arg;
}
