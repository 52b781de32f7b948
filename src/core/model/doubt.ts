import type { Invocation } from './invocation.js';
import type { Pattern } from './pattern.js';

/** Why a call that does not match may be one that a check has meant. `report/doubts.ts` words each. */
export type Reason =
  | 'unattributed'
  | 'set-up'
  | 'included'
  | 'further argument'
  | 'same code'
  | 'not copied'
  | 'same type'
  | 'default export'
  | 'ambiguous'
  | 'call of a member';

/** A call that keeps a check from proving that something did not happen. */
export interface Doubt {
  reason: Reason;
  call: Invocation;
  /** What the check describes. A check of a whole mock has no pattern. */
  pattern?: Pattern;
}
