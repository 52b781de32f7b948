import {
  asCode,
  carryOut,
  countOf,
  currentScope,
  invocationEntry,
  judgeCount,
  lines,
  list,
  placeLine,
  quietly,
  searchAfter,
  warnOnce,
  type Invocation,
  type Pattern,
  type Site,
  type Untyped,
  type Verdict,
} from '../../surfaces/drop-in.js';
import { notDescribed, patternIn } from './description.js';
import { doubles } from './double.js';

/** Checks how often, or when, a call was made. A check that fails throws. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- suites name this type with its parameter
export interface MethodStubVerificator<T> {
  /** At least once. */
  called(): void;
  /** Not at all. */
  never(): void;
  /** Exactly once. */
  once(): void;
  /** Exactly twice. */
  twice(): void;
  /** Exactly three times. */
  thrice(): void;
  /** Exactly so often. */
  times(value: number): void;
  /** So often or more. */
  atLeast(value: number): void;
  /** So often or less. */
  atMost(value: number): void;
  /** Its first match came before the first match of the other call. */
  calledBefore(method: Untyped): void;
  /** Its first match came after the first match of the other call. */
  calledAfter(method: Untyped): void;
}

function checkedPattern(caller: string, described: unknown): Pattern {
  const pattern = patternIn(described);
  if (!pattern) throw notDescribed(caller, described);
  doubles.get(pattern.member.mock)!.checkAlive();
  return pattern;
}

function judgeOrder(earlier: Pattern, later: Pattern, mayBeOne: boolean): Verdict {
  for (const pattern of [earlier, later]) {
    const verdict = judgeCount(pattern);
    if (!verdict.pass) return verdict;
  }
  const searches = [earlier, later].map((pattern) => searchAfter([], pattern, undefined));
  const [first, second] = searches.map(({ found }) => found[0]) as [Invocation, Invocation];
  return {
    pass: first.order < second.order || (mayBeOne && first === second),
    explain: () =>
      lines(
        `Expected ${asCode(earlier)} before ${asCode(later)}`,
        list('The first of each came in this order:', [second, first], invocationEntry),
      ),
    commit: () => searches.forEach((search) => search.commit()),
  };
}

export class Verificator implements MethodStubVerificator<unknown> {
  private hasChecked = false;

  constructor(
    private readonly described: unknown,
    site: Site | undefined,
  ) {
    currentScope().atEnd(() => {
      if (this.hasChecked) return;
      const pattern = patternIn(described);
      warnOnce(
        lines(
          `verify(${pattern ? asCode(pattern) : '…'}) has no count, so it checks nothing.`,
          placeLine('at', site),
          'End it with a call such as .called(), .once() or .never().',
        ),
      );
    });
  }

  called(): void {
    this.atLeast(1);
  }

  never(): void {
    this.times(0);
  }

  once(): void {
    this.times(1);
  }

  twice(): void {
    this.times(2);
  }

  thrice(): void {
    this.times(3);
  }

  times(value: number): void {
    this.check((pattern) => judgeCount(pattern, countOf(value, value)));
  }

  atLeast(value: number): void {
    this.check((pattern) => judgeCount(pattern, countOf(value, Infinity)));
  }

  atMost(value: number): void {
    this.check((pattern) => judgeCount(pattern, countOf(0, value)));
  }

  calledBefore(method: unknown): void {
    this.check((pattern) => judgeOrder(pattern, checkedPattern('calledBefore()', method), false));
  }

  calledAfter(method: unknown): void {
    this.check((pattern) => judgeOrder(checkedPattern('calledAfter()', method), pattern, true));
  }

  /** It counts as no assertion, or a suite's `expect.assertions(n)` would break. */
  private check(judge: (pattern: Pattern) => Verdict): void {
    this.hasChecked = true;
    carryOut(quietly(judge, checkedPattern('verify()', this.described)));
  }
}
