import { getOrCreate } from '../base/values.js';
import { hasCustomTesters } from '../matching/equality.js';
import { argumentsAtCall, indexAfter, type Invocation, membersMeaning } from '../model/invocation.js';
import type { Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { originalOf } from '../values/parts.js';
import { type ArgumentPath, type Step, TIME, UNKNOWN, valueAt } from './argument-path.js';
import { type RequiredValue, requiredValuesOf } from './required-values.js';

/**
 * Indexing a log costs as much as several searches. So a log is indexed only once it is longer than this, and has
 * been searched a few times.
 */
const SHORT_LOG = 32;
const SEARCHES_WITHOUT = 4;
const FEW = 4;

const MIXED = Symbol('mixed');

/**
 * Whether the log has copied this field, so that a later change of the object does not change what the call is
 * judged by.
 */
function isCopied(holder: object, step: Step, { details }: Invocation): boolean {
  const original = originalOf(holder);
  const contents = details?.snapshot?.find(({ container }) => container === original);
  if (!contents || step === TIME) return contents !== undefined;
  const descriptor = Object.getOwnPropertyDescriptor(holder, step);
  return descriptor ? 'value' in descriptor && contents.keys.includes(step) : !(step in holder);
}

/** Divides a group's invocations by their value at one argument path. */
class Partition {
  private readonly byValue = new Map<unknown, Group>();
  /** For each object on the way to the path, the value that its calls had at the path. */
  private readonly seenIn = new Map<unknown, unknown>();
  private filed = 0;

  constructor(
    private readonly group: Group,
    private readonly path: ArgumentPath,
  ) {}

  groupsFor({ value, fields }: RequiredValue): Group[] {
    const { invocations } = this.group;
    while (this.filed < invocations.length) this.file(invocations[this.filed++]!);
    // The very object that was passed matches its calls, also if it has changed since.
    const hasChanged = fields.some(
      ({ holder }) => this.seenIn.has(holder) && this.seenIn.get(holder) !== value,
    );
    return hasChanged ? [this.group] : [value, UNKNOWN].flatMap((each) => this.byValue.get(each) ?? []);
  }

  private file(invocation: Invocation): void {
    const holders: unknown[] = [];
    const value = valueAt(this.path, invocation, {
      argumentsOf: argumentsAtCall,
      trusts(holder, step, call) {
        holders.push(originalOf(holder));
        return isCopied(holder, step, call);
      },
    });
    for (const holder of value === UNKNOWN ? [] : holders)
      this.seenIn.set(holder, this.seenIn.has(holder) && this.seenIn.get(holder) !== value ? MIXED : value);
    // A chain that does not lead to the call may still lead to one of its aliases.
    const { member } = invocation;
    const key = value === undefined && member.mock.typing.aliasesOf(member).length > 0 ? UNKNOWN : value;
    if (key !== undefined) getOrCreate(this.byValue, key, () => new Group()).invocations.push(invocation);
  }
}

class Group {
  readonly invocations: Invocation[] = [];
  private partitions: Map<string, Partition> | undefined = undefined;

  narrowedBy(required: RequiredValue): Group[] {
    if (this.invocations.length <= FEW) return [this];
    const partitions = (this.partitions ??= new Map<string, Partition>());
    const { path } = required;
    return getOrCreate(partitions, path.id, () => new Partition(this, path)).groupsFor(required);
  }
}

/**
 * Sorts a log by the values that its searches require, so that each search looks only at the invocations that may
 * match.
 */
class LogIndex {
  searches = 0;
  private readonly byMember = new Map<Member | undefined, Group>();
  /** The invocations that a pattern of any member may mean. Every search gets these. */
  private readonly chained = new Group();
  private filedUpTo = 0;

  constructor(private readonly log: Invocation[]) {}

  candidatesFor(pattern: Pattern): Invocation[] {
    const { log, byMember } = this;
    this.catchUp();
    const members = new Set([pattern.member.canonical, pattern.route?.canonical]);
    let groups = [this.chained, ...[...members].flatMap((member) => byMember.get(member) ?? [])];
    for (const required of requiredValuesOf(pattern))
      groups = groups.flatMap((group) => group.narrowedBy(required));
    const found = [...new Set(groups.flatMap(({ invocations }) => invocations))].sort(
      (a, b) => a.order - b.order,
    );
    // A lookup may have left the log since it was indexed. Any other removal makes a new array, which gets a new
    // index.
    return pattern.kind === 'read'
      ? found.filter((read) => log[indexAfter(log, read.order - 1)] === read)
      : found;
  }

  private catchUp(): void {
    for (const invocation of this.log.slice(indexAfter(this.log, this.filedUpTo))) {
      const groups = membersMeaning(invocation)?.map((each) =>
        getOrCreate(this.byMember, each, () => new Group()),
      );
      for (const group of groups ?? [this.chained]) group.invocations.push(invocation);
      this.filedUpTo = invocation.order;
    }
  }
}

const indexes = new WeakMap<Invocation[], LogIndex>();

/** The invocations of the log that may match the pattern, in order. */
export function candidatesIn(log: Invocation[], pattern: Pattern): readonly Invocation[] {
  if (log.length <= SHORT_LOG || hasCustomTesters()) return log;
  const index = getOrCreate(indexes, log, () => new LogIndex(log));
  return ++index.searches > SEARCHES_WITHOUT ? index.candidatesFor(pattern) : log;
}
