import { ANY_TIMES } from '../../base/count.js';
import { ExpectationQueue } from '../../matching/queue.js';
import { Expectation } from '../../model/expectation.js';
import { queueName } from '../../model/ledger.js';
import { ledgerOf } from '../../model/ledgers.js';
import type { Scope } from '../../model/scope.js';
import { platform } from '../../model/state.js';

function enqueue(scope: Scope, expectation: Expectation): void {
  const { member, kind } = expectation.pattern;
  const ledger = ledgerOf(scope, member);
  const name = queueName(kind);
  (ledger[name] ??= new ExpectationQueue()).add(expectation);
  if (name === 'calls') ledger.hasStubsWithin = true;
  for (let above = member.parent; above?.parent; above = above.parent)
    ledgerOf(scope, above).hasStubsWithin = true;
}

/** Puts an expectation in force, with an optional one for each call that leads up to it in a chain. */
export function register(scope: Scope, expectation: Expectation): void {
  if (scope.kind === 'manual') platform().onUncheckedStub();
  scope.expectations.push(expectation);
  enqueue(scope, expectation);
  for (let via = expectation.pattern.via; via; via = via.via) {
    const start = new Expectation(via, expectation.site, true);
    start.steps.push({ answer: { type: 'chain' }, count: ANY_TIMES });
    start.end = expectation;
    enqueue(scope, start);
  }
}
