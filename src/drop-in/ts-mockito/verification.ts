import {
  asCode,
  checkAtTestEnd,
  lines,
  type Pattern,
  placeLine,
  verifyCount,
  verifyFirstCalls,
} from '../shared/index.js';
import type { Site, Untyped } from '../../core/api/helpers.js';
import { checkedPattern, patternIn } from './description.js';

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

export class Verificator implements MethodStubVerificator<unknown> {
  private hasChecked = false;

  constructor(
    private readonly described: unknown,
    site: Site | undefined,
  ) {
    const text = (): string => {
      const pattern = patternIn(described);
      return lines(
        `verify(${pattern ? asCode(pattern) : '…'}) has no count, so it checks nothing.`,
        placeLine('at', site),
        'End it with a call such as .called(), .once() or .never().',
      );
    };
    checkAtTestEnd(() => (this.hasChecked ? [] : [{ member: undefined, site, text, isMisuse: true }]));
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
    verifyCount(this.pattern(), value, value);
  }

  atLeast(value: number): void {
    verifyCount(this.pattern(), value, Infinity);
  }

  atMost(value: number): void {
    verifyCount(this.pattern(), 0, value);
  }

  calledBefore(method: unknown): void {
    verifyFirstCalls(this.pattern(), checkedPattern('calledBefore()', method), false);
  }

  calledAfter(method: unknown): void {
    const later = this.pattern();
    verifyFirstCalls(checkedPattern('calledAfter()', method), later, true);
  }

  private pattern(): Pattern {
    this.hasChecked = true;
    return checkedPattern('verify()', this.described);
  }
}
