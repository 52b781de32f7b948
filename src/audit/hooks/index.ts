// The part of `mockwright audit` that runs beside the tests. An adapter loads it only under that command.

import type { Expectation } from '../../core/model/expectation.js';
import { isWithin, type Member } from '../../core/model/member.js';
import type { Audit } from '../../core/model/runner.js';
import { fileScopeOf, type Scope } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { EventLog, lineOf } from './log.js';
import { type Listener, watchRunnerMocks } from './runner-mocks.js';

/** A stub that has not been used so far. */
interface Stub {
  line: string;
  scope: Scope;
}

/** An assertion speaks for the stubs of its own test, and for those that tests share. */
function isMeantBy(test: Scope, { scope }: Stub): boolean {
  return scope === test || scope.kind !== 'test';
}

class FileAudit implements Audit, Listener {
  private readonly ours = new Map<Expectation, Stub>();
  private readonly theirs = new WeakMap<object, Set<Stub>>();
  private readonly looks = new Map<unknown[], Set<Stub>>();

  constructor(private readonly log: EventLog) {}

  noteStub(scope: Scope, expectation: Expectation): void {
    const line = expectation.site && lineOf(expectation.site);
    if (!line) return;
    this.ours.set(expectation, this.reach(line, scope));
    scope.atEnd(() => this.settle(expectation));
  }

  noteNoCalls(member: Member): void {
    const test = currentScope();
    for (const [{ pattern }, stub] of this.ours)
      if (isWithin(pattern.member, member) && isMeantBy(test, stub)) this.use(stub);
  }

  onStub(mock: object, line: string): () => void {
    const stub = this.reach(line, currentScope());
    const unused = this.theirs.get(mock) ?? new Set();
    this.theirs.set(mock, unused.add(stub));
    return () => void (unused.delete(stub) && this.use(stub));
  }

  onLookAtCalls(mock: object, calls: unknown[]): void {
    const test = currentScope();
    const meant = [...(this.theirs.get(mock) ?? [])].filter((stub) => isMeantBy(test, stub));
    if (meant.length > 0) this.looks.set(calls, new Set([...(this.looks.get(calls) ?? []), ...meant]));
  }

  noteComplete(file: string): void {
    for (const expectation of this.ours.keys()) this.settle(expectation);
    for (const [calls, stubs] of this.looks) if (calls.length === 0) stubs.forEach((stub) => this.use(stub));
    this.looks.clear();
    this.log.write({ type: 'complete', file });
  }

  private reach(line: string, scope: Scope): Stub {
    this.log.write({ type: 'reached', line, file: fileScopeOf(scope).filePath ?? '' });
    return { line, scope };
  }

  private use({ line }: Stub): void {
    this.log.write({ type: 'used', line });
  }

  /** A stub that only forbids a call does its work by not being used. */
  private settle(expectation: Expectation): void {
    const stub = this.ours.get(expectation);
    if (stub && (expectation.uses > 0 || expectation.wasShown || expectation.forbids())) this.use(stub);
    if (stub?.scope.ended) this.ours.delete(expectation);
  }
}

export function start(folder: string, runner: string, createMock: (() => unknown) | undefined): void {
  const log = new EventLog(folder);
  const audit = (state.audit = new FileAudit(log));
  const isSupported = !createMock || watchRunnerMocks(runner, createMock, audit);
  log.write(isSupported ? { type: 'started' } : { type: 'unsupported', runner });
}
