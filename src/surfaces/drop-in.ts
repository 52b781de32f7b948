// All that the drop-in entries use of the engine.
export { OBJECT, checkArgument } from '../core/api/validation.js';
export { sourceOf } from '../core/base/classes.js';
export { countOf } from '../core/base/count.js';
export { VerificationError, createError, misuse } from '../core/base/errors.js';
export { type Site } from '../core/base/location.js';
export { currentMode, quietly } from '../core/base/mode.js';
export { shared } from '../core/base/shared.js';
export {
  CHAI_INSPECT,
  classNameOf,
  findDescriptor,
  isObject,
  isRevoked,
  tagOf,
  type AnyFunction,
  type Key,
  type Untyped,
} from '../core/base/values.js';
export { describingBuiltIn } from '../core/doubles/built-ins.js';
export { getMember, useMember } from '../core/doubles/dispatch.js';
export { presentMember } from '../core/doubles/proxy.js';
export { createRoot } from '../core/doubles/root.js';
export { isLanguageBase, methodOf, type Property } from '../core/doubles/spy/properties.js';
export { nameFor, unpatch, watch, watchProperties } from '../core/doubles/spy/watch.js';
export { perform } from '../core/engine/answer/perform.js';
export { read } from '../core/engine/answer/read.js';
export { noteNamed } from '../core/engine/describe/describe.js';
export { activeRecorder } from '../core/engine/describe/recorder.js';
export { declareStub, enqueue } from '../core/engine/describe/register.js';
export { judgeCount } from '../core/engine/judge/counts.js';
export { searchAfter } from '../core/engine/judge/order.js';
export { carryOut, type Verdict } from '../core/engine/judge/verdict.js';
export { noteUsedAsMember } from '../core/engine/scope/lookups.js';
export { scopeFor } from '../core/engine/scope/ownership.js';
export { forgetInvocations, forgetStubs, type Selection, within } from '../core/engine/scope/reset.js';
export { equals } from '../core/matching/equality.js';
export { NOTHING, type Answer } from '../core/model/answer.js';
export { tick } from '../core/model/clock.js';
export { EndedStubs } from '../core/model/ended-stubs.js';
export { type Expectation } from '../core/model/expectation.js';
export { outcomeOf } from '../core/model/info.js';
export { indexAfter, isCall, type Invocation } from '../core/model/invocation.js';
export { type InvocationKind } from '../core/model/kind.js';
export { stubsReads, stubsWithin } from '../core/model/ledger.js';
export { someLedger } from '../core/model/ledgers.js';
export { HARMLESS, Matcher, isMatcher, matcherRole, type Operands } from '../core/model/matcher.js';
export {
  childOf,
  nearestResult,
  type Habits,
  type Interaction,
  type Member,
  type Mock,
} from '../core/model/member.js';
export { type Options } from '../core/model/options.js';
export { anyUseOf, patternOf, type ArgumentRules, type Pattern } from '../core/model/pattern.js';
export { bind, memberOf, registry, valueOf } from '../core/model/registry.js';
export { isReserved } from '../core/model/reserved-names.js';
export { outermostScope, type Scope, visibleLog } from '../core/model/scope.js';
export { originalOf } from '../core/model/snapshot.js';
export { captureSite, currentScope, state, warnOnce } from '../core/model/state.js';
export { isIdentifier, nameOf, shortName } from '../core/report/names.js';
export { asCode, invocationEntry, lines, list, placeLine, plural } from '../core/report/phrases.js';
export { print, printList } from '../core/report/print.js';
export { callOrderOf } from '../interop/call-order.js';
export { contextOf, settlementOf } from '../interop/runner-view.js';
