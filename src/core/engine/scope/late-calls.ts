// `void notify(); verify(mail.send, never())` passes if the call is still a microtask away. So the calls that come
// between the end of a test's body and its next hook are set aside, and its upper bounds are checked against them.

import { Invocation } from '../../model/invocation.js';
import { Scope } from '../../model/scope.js';

/** A loop of calls must not fill the heap with promises. */
const MOST_PROBES = 1000;
let probes = 0;

export function noteIfLate({ afterBody }: Scope, late: Invocation[], call: Invocation): void {
  if (afterBody === true) late.push(call);
  if (!afterBody || afterBody === true || probes >= MOST_PROBES) return;
  // If the body's promise has settled already, a callback on it runs before one that is queued right after.
  let hasEnded = false;
  const noteEnd = (): boolean => (hasEnded = true);
  probes++;
  afterBody.then(noteEnd, noteEnd);
  void Promise.resolve().then(() => {
    probes--;
    if (hasEnded) late.push(call);
  });
}
