// A list shows `db.table('a').where('b').first()` as one entry, although the log has three calls.

import { type Invocation, isSelfReturning } from '../model/invocation.js';
import { AWAITED, type Member, RESULT } from '../model/member.js';
import { memberOf } from '../model/registry.js';
import { accessor } from './names.js';
import { asUse, codeOf, entryOf, invocationEntry, list, type PrintOne } from './phrases.js';

const LONGEST_CHAIN = 6;

/** The steps from what `earlier` returned to the member that `later` used, if `later` goes on with that result. */
function stepsBetween(earlier: Invocation, later: Invocation): string | undefined {
  const result =
    earlier.kind === 'call' || earlier.kind === 'construction' ? memberOf(earlier.result) : undefined;
  if (
    !result ||
    (result.parent !== earlier.member && !isSelfReturning(earlier)) ||
    later.kind === 'construction'
  )
    return undefined;
  let steps = '';
  for (let step: Member | undefined = later.member; step; step = step.parent) {
    if (step === result) return steps;
    if (step.key === RESULT || step.key === AWAITED) break;
    steps = accessor(step.key) + steps;
  }
  return undefined;
}

/** Groups the invocations that follow one another as the links of a chain. */
export function asChains(invocations: Invocation[]): Invocation[][] {
  const chains: Invocation[][] = [];
  for (const invocation of invocations) {
    const chain = chains.at(-1);
    if (chain && stepsBetween(chain.at(-1)!, invocation) !== undefined) chain.push(invocation);
    else chains.push([invocation]);
  }
  return chains;
}

export function chainEntry(chain: Invocation[], suffix = ''): string {
  const last = chain.at(-1)!;
  if (chain.length === 1) return invocationEntry(last, suffix);
  const skipped = Math.max(0, chain.length - LONGEST_CHAIN);
  function write(printOne: PrintOne): string {
    const links = chain
      .slice(1 + skipped)
      .map((link, index) => asUse(stepsBetween(chain[skipped + index]!, link)!, link, printOne));
    return codeOf(chain[0]!, printOne) + (skipped > 0 ? '…' : '') + links.join('');
  }
  return entryOf(write, suffix, last.details?.site);
}

export function listInvocations(heading: string, invocations: Invocation[]): string | undefined {
  return list(heading, asChains(invocations), (chain) => chainEntry(chain));
}
