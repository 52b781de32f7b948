// The runner's `spyOn`, fake timers, `stubEnv` and hand-written patches change the same properties as we do, and are undone
// at times of their own. Each puts back what it found, which may be our double. So we undo only what is still ours.

import { quietly } from '../../core/base/mode.js';
import { fileScopeOf, type Scope } from '../../core/model/scope.js';
import { state } from '../../core/model/state.js';
import { syncNamedImports } from '../../node/named-imports.js';

export interface Change {
  /** Whether the property holds what we put there. */
  isOurs(): boolean;
  undo(): unknown;
  /** Whether it has become certain that no other patch will bring our value back. */
  isPast?(): boolean;
}

/**
 * Undoes a change now, if it is in place. Otherwise it has been undone along with an earlier patch, or lies under a later
 * one. That one brings it back when it ends, so this looks again before each hook and test, and at the end of the file.
 */
export function undoWhenOurs(scope: Scope, target: object, change: Change): void {
  const file = fileScopeOf(scope);
  function look(isLast: boolean): void {
    if (!state.beforeEachStage.has(lookAgain)) return;
    const isOurs = quietly(() => change.isOurs());
    if (isOurs) quietly(() => change.undo());
    if (isOurs) quietly(syncNamedImports, target);
    if (isOurs || isLast || change.isPast?.()) state.beforeEachStage.delete(lookAgain);
  }
  // Vitest restores its spies after a file's end, which the next file sees if it is not isolated.
  const lookAgain = (): void => look(file.ended);
  state.beforeEachStage.add(lookAgain);
  look(false);
  if (state.beforeEachStage.has(lookAgain) && !file.ended) file.atEnd(() => look(false));
}
