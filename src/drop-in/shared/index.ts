// All that a drop-in entry may use of the engine, besides core/api/helpers.ts. The lint refuses any other import.

// Doubles and their members.
export { createDropInRoot, dropInOptions, dropInDialect } from './doubles.js';
export { isDropInMock } from './earlier-tests.js';
export { isSpying, spyInPlace, stopSpying, watchMember, watchAsProperty } from './spies.js';
export { isBeyondEngine, storeBacking, stores } from './store.js';
export { DropInTraps, proxyFor } from './traps.js';
export { childOf, type Interaction, type Member, type Mock } from '../../core/model/member.js';
export { bind, memberOf, registry, valueOf } from '../../core/model/registry.js';
export { isReserved } from '../../core/model/reserved-names.js';
export { isLanguageBase } from '../../features/spies/properties.js';
export { nameFor } from '../../features/spies/watch.js';

// What the code under test does to a double.
export { useMember } from '../../core/doubles/dispatch.js';
export { perform } from '../../core/engine/answer/perform.js';
export { read } from '../../core/engine/answer/read.js';
export { activeRecorder } from '../../core/engine/describe/recorder.js';

// Patterns and matchers.
export { acceptsArguments, dropInRules, equalsAsRunner } from './rules.js';
export { equals } from '../../core/matching/equality.js';
export { anyUseOf, patternOf } from '../../core/matching/native-patterns.js';
export { HARMLESS, isMatcher, Matcher, matcherRole, type Operands } from '../../core/model/matcher.js';
export type { Pattern } from '../../core/model/pattern.js';
export { originalOf } from '../../core/values/parts.js';

// Stubs.
export { addStub, AnswerQueue, dropStubs, rankInTier, runnerResets, StubList } from './stubs.js';
export { NOTHING, type Answer } from '../../core/model/answer.js';
export type { Expectation } from '../../core/model/expectation.js';
export { captureSite } from '../../core/model/state.js';

// The log, and checks of it.
export { mockPropertyOf, updateHeldArrays } from '../../features/runner-mocks/call-record.js';
export {
  callsOf,
  checkAtTestEnd,
  verifyCount,
  verifyFirstCalls,
  clearCalls,
  markAsMethod,
  runnerMockName,
} from './log.js';

// Messages.
export { checkArgument, OBJECT } from '../../core/api/validation.js';
export { isIdentifier, nameOf, shortName } from '../../core/report/names.js';
export { asCode, lines, placeLine, plural } from '../../core/report/phrases.js';
export { print, printList } from '../../core/report/print.js';
