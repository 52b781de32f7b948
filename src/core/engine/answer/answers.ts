import { quietly } from '../../base/mode.js';
import type { Answer } from '../../model/answer.js';
import { backingOf } from '../../model/backing.js';
import { detailsOf, type Invocation } from '../../model/invocation.js';
import type { Scope } from '../../model/scope.js';
import { state } from '../../model/state.js';
import type { Settlement } from '../../values/platform-state.js';
import { constructWith, startOfChain } from './results.js';

/**
 * Notes how a stub's promise settles. Watching the promise instead would hide a rejection that the code under test
 * leaves unhandled.
 */
function noteSettlement(invocation: Invocation, type: Settlement['type'], value: unknown): void {
  // Vitest's `toHaveResolved` needs it.
  if (state.runner?.watchesPromises) detailsOf(invocation).settlement = { type, value };
}

export function runAnswer(answer: Answer, scope: Scope, invocation: Invocation): unknown {
  switch (answer.type) {
    case 'return':
      return answer.value;
    case 'throw':
      throw answer.value;
    case 'resolve':
      if (!(answer.value instanceof Promise)) noteSettlement(invocation, 'fulfilled', answer.value);
      return quietly(() => Promise.resolve(answer.value));
    case 'reject':
      noteSettlement(invocation, 'rejected', answer.value);
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the test chose the reason
      return quietly(() => Promise.reject(answer.value));
    case 'call':
      if (invocation.kind === 'construction') return constructWith(answer.compute, scope, invocation);
      return Reflect.apply(answer.compute, invocation.receiver, invocation.args);
    case 'run':
      return answer.run(invocation, scope);
    case 'original':
      return backingOf(invocation.member).runOriginal(invocation);
    case 'chain':
      return startOfChain(scope, invocation);
    case 'fail':
    case 'fallThrough':
      return undefined;
  }
}
