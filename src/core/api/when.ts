import { captureStack } from '../base/location.js';
import type { IfIrregular, ResultsOf, SharedParameters } from '../base/overloads.js';
import { describeOne } from '../engine/describe/describe.js';
import { declareStub } from '../engine/describe/register.js';
import { scopeFor } from '../engine/scope/ownership.js';
import { state } from '../model/state.js';
import { Builder } from './stub-builder.js';
import type { IfTheAnswerIsRight_UseTheCallbackFormOfWhen, Stubbing, WithRelations } from './stubbing.js';

/** Stubs any call of an overloaded or generic method, with an answer for any of its overloads. */
export function when<F>(
  member: F & IfIrregular<F>,
): Stubbing<WithRelations<ResultsOf<F>>, SharedParameters<F>, IfTheAnswerIsRight_UseTheCallbackFormOfWhen>;
/**
 * Stubs the interaction that the callback describes, or any call of a member given in its place.
 * A stub that the test never uses fails it, unless it has `.anyTimes()`.
 * @example when(() => repo.get(1)).thenReturn(user);
 */
export function when<R, A extends unknown[] = []>(interaction: (...args: A) => R): Stubbing<R, A>;
/**
 * Stubs any construction of a constructible mock.
 * @example when(Client).thenReturn(client);
 */
export function when<R, A extends unknown[]>(member: abstract new (...args: A) => R): Stubbing<R, A>;
export function when(interaction: unknown): Stubbing<unknown> {
  const pattern = describeOne('when()', interaction);
  const scope = scopeFor(pattern.member);
  const site = state.settings.locations ? captureStack(when) : undefined;
  return new Builder(declareStub(scope, pattern, site), scope);
}
