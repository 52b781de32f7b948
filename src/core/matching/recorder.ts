import type { InvocationKind } from '../invocation/invocation.js';
import { noteUsedAsMember } from '../invocation/lookups.js';
import { peek } from '../invocation/peek.js';
import { NOTHING } from '../invocation/unstubbed.js';
import { captureSite, type Site } from '../location.js';
import { isProperty, memberOf, resultOf, valueOf, type Member } from '../mock/member.js';
import { scopeFor } from '../scope/ownership.js';
import { quietly } from '../state.js';
import type { AnyFunction } from '../values.js';
import { patternOf, type Pattern } from './pattern.js';

export interface Described {
  pattern: Pattern;
  /** What the callback got back for it. */
  value: unknown;
  site: Site | undefined;
}

/**
 * Takes down what a callback does to mocks, in place of performing it. What only leads up to an
 * interaction is dropped again: a method's lookup, reads among the arguments, the start of a chain.
 */
export class Recorder {
  described: Described[] = [];

  constructor(private readonly keepsSites: boolean) {}

  read(member: Member): unknown {
    return quietly(() => {
      const known = peek(scopeFor(member), member, 'stored');
      const value =
        known === NOTHING || (typeof known === 'function' && !memberOf(known)) ? valueOf(member) : known;
      this.dropReadOf(member.parent!.value);
      this.add(patternOf(member, 'read', []), value, undefined);
      return value;
    });
  }

  interact(member: Member, kind: InvocationKind, args: unknown[], entry: AnyFunction): unknown {
    const site = this.keepsSites ? captureSite(entry) : undefined;
    return quietly(() => {
      this.dropLeadingReads(kind === 'assignment' ? member.parent! : member, args);
      const pattern = patternOf(member, kind, args.map(argumentFor));
      const value = kind === 'assignment' ? undefined : valueOf(resultOf(pattern));
      this.add(pattern, value, site);
      return value;
    });
  }

  private add(pattern: Pattern, value: unknown, site: Site | undefined): void {
    if (pattern.via) {
      const start = this.described.findLastIndex((entry) => entry.pattern === pattern.via);
      if (start >= 0) this.described.splice(start, 1);
    }
    this.described.push({ pattern, value, site });
  }

  private dropReadOf(value: unknown): void {
    const last = this.described.at(-1);
    if (last?.pattern.kind === 'read' && last.value === value) this.described.pop();
  }

  /** Whatever was read between looking `subject` up and using it was read for the arguments. */
  private dropLeadingReads(subject: Member, args: unknown[]): void {
    const { described } = this;
    for (let index = described.length - 1; index >= 0 && described[index]!.pattern.kind === 'read'; index--) {
      const { value } = described[index]!;
      if (value === subject.value) return void described.splice(index);
      if (args.includes(value)) described.splice(index, 1);
    }
  }
}

/** A property that has to be computed stood in for itself so far. As an argument, its value is meant. */
function argumentFor(arg: unknown): unknown {
  const member = memberOf(arg);
  if (!member || !isProperty(member)) return arg;
  const scope = scopeFor(member);
  const known = peek(scope, member, 'computed');
  if (known !== NOTHING) return known;
  noteUsedAsMember(scope, member);
  return arg;
}
