import type { Invocation } from './invocation.js';
import type { Pattern } from './pattern.js';

/** Why a check did not count a call that it may have meant. `report/doubts.ts` words each. */
export type Reason =
  | 'unattributed'
  | 'set-up'
  | 'included'
  | 'only wildcards'
  | 'further argument'
  | 'like functions'
  | 'not copied'
  | 'changed argument'
  | 'same type'
  | 'same class'
  | 'default export'
  | 'ambiguous'
  | 'held mock'
  | 'overridden ban';

/** A call that keeps a check from proving that something did not happen. */
export interface Doubt {
  reason: Reason;
  call: Invocation;
  /** What the check describes. A check of a whole mock has no pattern. */
  pattern?: Pattern;
  /** Whether no right test could look like this. The check then fails, whatever the setting `inconclusive` says. */
  isDecisive: boolean;
}
