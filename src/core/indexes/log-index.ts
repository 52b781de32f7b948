import { hasCustomTesters } from '../matching/equality.js';
import { argumentsAtCall, indexAfter, type Invocation } from '../model/invocation.js';
import { nearestResult, type Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { originalOf } from '../model/snapshot.js';
import { cluesOf, type Clue } from './clues.js';
import { TIME, UNKNOWN, valueAt, type Place, type Step } from './place.js';

/** Sorting a log costs as much as several searches, so it waits until the log is long and has had these. */
const SHORT_LOG = 32;
const SEARCHES_WITHOUT = 4;
const FEW = 4;

const MIXED = Symbol('mixed');

/** Whether later changes of the object leave the logged value as it is. */
function isCopied(holder: object, step: Step, { details }: Invocation): boolean {
  const original = originalOf(holder);
  const contents = details?.snapshot?.find(({ container }) => container === original);
  if (!contents || step === TIME) return contents !== undefined;
  const descriptor = Object.getOwnPropertyDescriptor(holder, step);
  return descriptor ? 'value' in descriptor && contents.keys.includes(step) : !(step in holder);
}

/** A group's invocations by their value at one place. */
class Partition {
  private readonly byValue = new Map<unknown, Group>();
  /** For each object on the way to the place: the value that its calls had there. */
  private readonly seenIn = new Map<unknown, unknown>();
  private filed = 0;

  constructor(
    private readonly group: Group,
    private readonly place: Place,
  ) {}

  groupsFor({ value, readings }: Clue): Group[] {
    const { invocations } = this.group;
    while (this.filed < invocations.length) this.file(invocations[this.filed++]!);
    // The very object that was passed matches its calls, also if it has changed since.
    const hasChanged = readings.some(
      ({ holder }) => this.seenIn.has(holder) && this.seenIn.get(holder) !== value,
    );
    return hasChanged ? [this.group] : [value, UNKNOWN].flatMap((each) => this.byValue.get(each) ?? []);
  }

  private file(invocation: Invocation): void {
    const holders: unknown[] = [];
    const value = valueAt(this.place, invocation, {
      argumentsOf: argumentsAtCall,
      trusts(holder, step, call) {
        holders.push(originalOf(holder));
        return isCopied(holder, step, call);
      },
    });
    for (const holder of value === UNKNOWN ? [] : holders)
      this.seenIn.set(holder, this.seenIn.has(holder) && this.seenIn.get(holder) !== value ? MIXED : value);
    if (value !== undefined) groupIn(this.byValue, value).invocations.push(invocation);
  }
}

class Group {
  readonly invocations: Invocation[] = [];
  private partitions: Map<string, Partition> | undefined = undefined;

  narrowedBy(clue: Clue): Group[] {
    if (this.invocations.length <= FEW) return [this];
    const partitions = (this.partitions ??= new Map<string, Partition>());
    const { place } = clue;
    if (!partitions.has(place.id)) partitions.set(place.id, new Partition(this, place));
    return partitions.get(place.id)!.groupsFor(clue);
  }
}

function groupIn<K>(groups: Map<K, Group>, key: K): Group {
  if (!groups.has(key)) groups.set(key, new Group());
  return groups.get(key)!;
}

/** Sorts a log by the clues that its searches bring, so that each looks only at the invocations that may match. */
class LogIndex {
  searches = 0;
  private readonly byMember = new Map<Member | undefined, Group>();
  /** Those that a chain led to. A pattern may reach them by another member than theirs. */
  private readonly chained = new Group();
  private filedUpTo = 0;

  constructor(private readonly log: Invocation[]) {}

  candidatesFor(pattern: Pattern): Invocation[] {
    const { log, byMember } = this;
    this.catchUp();
    const members = new Set([pattern.member, pattern.route]);
    let groups = [this.chained, ...[...members].flatMap((member) => byMember.get(member) ?? [])];
    for (const clue of cluesOf(pattern)) groups = groups.flatMap((group) => group.narrowedBy(clue));
    const found = groups.flatMap(({ invocations }) => invocations).sort((a, b) => a.order - b.order);
    // A lookup may have been taken back. All else stays as long as the log is the same array.
    return pattern.kind === 'read'
      ? found.filter((read) => log[indexAfter(log, read.order - 1)] === read)
      : found;
  }

  private catchUp(): void {
    for (const invocation of this.log.slice(indexAfter(this.log, this.filedUpTo))) {
      const { member, details, order } = invocation;
      const isChained = details?.links !== undefined || nearestResult(member) !== undefined;
      (isChained ? this.chained : groupIn(this.byMember, member)).invocations.push(invocation);
      this.filedUpTo = order;
    }
  }
}

const indexes = new WeakMap<Invocation[], LogIndex>();

/** The invocations of the log that may match the pattern, in order. */
export function candidatesIn(log: Invocation[], pattern: Pattern): readonly Invocation[] {
  if (log.length <= SHORT_LOG || hasCustomTesters()) return log;
  if (!indexes.has(log)) indexes.set(log, new LogIndex(log));
  const index = indexes.get(log)!;
  return ++index.searches > SEARCHES_WITHOUT ? index.candidatesFor(pattern) : log;
}
