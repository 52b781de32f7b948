import { captureStack, userPosition } from '../base/location.js';
import { backingOf, type Unlogged } from '../model/backing.js';
import { isProperty, type Member } from '../model/member.js';
import type { Pattern } from '../model/pattern.js';
import { platform } from '../model/platform.js';
import { memberOf } from '../model/registry.js';
import { isRunnerMock, type RunnerMock } from '../model/runner-mock.js';
import type { Scope } from '../model/scope.js';
import { currentScope, state } from '../model/state.js';
import { sourceOf } from '../values/classes.js';
import { nameOf, optionHint } from './names.js';
import { asCode, lines, list } from './phrases.js';
import { print } from './print.js';

const FOR_RUNNER_MOCKS =
  'To stub by when(), make it with mockFn(), or its module with mockModule().\n' +
  'To check it as it is, write expect(fn).toHaveInvocation((f) => f(args)).';

export function runnerMockMessage(caller: string, given: RunnerMock): string {
  const unnamed = state.runner?.mocks?.defaultName() ?? 'jest.fn()';
  // Vitest 3 calls an unnamed mock "spy", which means something else here.
  const kind = unnamed === 'spy' ? 'vi.fn()' : unnamed;
  const name = given.getMockName() === unnamed ? kind : `${given.getMockName()}, a ${kind}`;
  return `${caller} got ${name}, which is one of the runner's own mocks.\n${FOR_RUNNER_MOCKS}`;
}

/** A member was passed in place of a callback, so only the test's own line has its name. */
function unreachedAtCall(): string | undefined {
  const position = userPosition(captureStack());
  const line =
    position &&
    platform()
      .sourceLine(position.file, position.line)
      ?.slice(position.column - 1);
  const path = /\(\s*((?:[\w$]+(?:\([\w$.]*\))?[?!]?\.)*[\w$]+)!?\s*[,)]/.exec(line ?? '')?.[1];
  return (
    path &&
    (unwatchedMessage(({ key }) => path.split('.').includes(String(key))) ??
      platform().whyUnreached(`() => ${path}`))
  );
}

export function notACallbackMessage(caller: string, given: unknown): string {
  if (isRunnerMock(given)) return runnerMockMessage(caller, given);
  const member = memberOf(given);
  return lines(
    `${caller} takes a callback, but got ${print(given)}.`,
    member
      ? lines(`Name the interaction: () => ${nameOf(member)}.method(args).`, NOT_CALLABLE)
      : 'Wrap the interaction in one: () => mock.method(args).',
    typeof given === 'undefined' || typeof given === 'object' ? unreachedAtCall() : undefined,
  );
}

export function asyncMessage(caller: string, callback: unknown): string {
  const usesResult = /\(\s*(?:await|yield)\b.*\)\s*\??\./.test(sourceOf(callback));
  return usesResult
    ? lines(
        `${caller} got an async callback, which goes on with an awaited result. Give that result a mock of its own:`,
        "  const result = mock<Awaited<ReturnType<typeof load>>>({ defaults: 'deep' });",
        '  when(load).thenResolve(result);',
        'Then describe the call on it: () => result.method(args).',
      )
    : `${caller} got an async callback. It only describes interactions, so remove async and await.`;
}

/** Explains a member that a spy of this test or its blocks could not patch, if `isMeant` picks one. */
export function unwatchedMessage(isMeant: (member: Member, method: unknown) => boolean): string | undefined {
  for (let scope: Scope | undefined = currentScope(); scope; scope = scope.parent) {
    const found = scope.values.unwatched?.find(({ member, method }) => isMeant(member, method));
    if (found) return found.explain();
  }
  return undefined;
}

/** Why a callback has not reached a mock, where a spy or a spied module can tell. */
export function unreachedMessage(callback: unknown, error?: unknown): string | undefined {
  const source = sourceOf(callback);
  const words = source.split(/[^\p{ID_Continue}$]+/u);
  return unwatchedMessage(({ key }) => words.includes(String(key))) ?? platform().whyUnreached(source, error);
}

export function noInteractionMessage(caller: string, callback: unknown): string {
  const unreached = unreachedMessage(callback);
  if (unreached) return unreached;
  return lines(
    `${caller} got a callback that uses no mock, or a function that is not a mock.`,
    'Make the object with mock(), mockFn() or spy(), and write () => mock.method(args).',
    'A jest.fn() or vi.fn() will not do. Use mockFn() in its place, or mockModule() for a module.',
  );
}

export function severalMessage(caller: string, described: { pattern: Pattern }[]): string {
  const heading = `${caller} takes one interaction, but its callback has ${described.length}:`;
  return lines(
    list(heading, described, ({ pattern }) => asCode(pattern)),
    'Describe each on its own, and compute arguments before the callback.',
  );
}

export function notAMockMessage(caller: string, given: unknown): string {
  return `${caller} needs a mock, but got ${print(given)}.\nMake one with mock(), mockFn() or spy().`;
}

export function realValueMessage(caller: string, pattern: Pattern): string {
  const code = asCode(pattern);
  return lines(
    `${caller} got a callback that reads ${code}`,
    'and then goes on with its value, which is not a mock.',
    `End the callback at ${code}, or put a mock there.`,
    backingOf(pattern.member).howToMock?.(pattern.member),
  );
}

export function otherMockMessage(caller: string, subjects: Member[], pattern: Pattern): string {
  return lines(
    `${caller} was given ${subjects.map((subject) => nameOf(subject)).join(', ')}, but the callback describes ${asCode(pattern)}.`,
    `Pass that mock to ${caller}.`,
  );
}

export function needsStubMessage(member: Member): string {
  const name = nameOf(member);
  return lines(
    `${name} is used as a number or a string, so it needs a stub.`,
    `Write when(() => ${nameOf(member)}).thenReturn(value), or give it in the mock's values.`,
    optionHint(member),
  );
}

export function runnerMethodMessage(member: Member, method: string): string {
  const name = nameOf(member);
  return lines(
    `${method}() belongs to ${method === 'calledWith' ? 'mock-extended' : 'jest.fn and vi.fn'}, and ${name} is a mock of mockwright.`,
    /Clear|Res[et]/.test(method)
      ? `Mocks are cleared after each test.\nWithin one, use clearInvocations(${name}) or reset(${name}).`
      : `Stub it with when(${/[cC]alledWith/.test(method) ? `() => ${name}(args)` : name}) and an answer such as .thenReturn(value).`,
  );
}

export function noOriginalMessage(member: Member): string {
  return `thenCallOriginal() needs a real member, and ${nameOf(member)} has none.\nUse spy(object) or mock(SomeClass).`;
}

const UNLOGGED: Record<Unlogged, (name: string) => string> = {
  lookup: (name) =>
    `${name} is used as a method or an object, so its reads are not logged.\nDescribe the call, or stub the read.`,
  'plain function': (name) =>
    `${name} is a plain function, from values or an assignment, so it is not logged.\nUse a mockFn() there, or stub it.`,
  'built-in': (name) =>
    `runners and frameworks probe ${name}, so it is logged only once it has a stub.\nStub it before the code runs.`,
  'behind a property': (name) =>
    `the spy does not watch ${name}, which is behind a property.\nSpy on the property's value.`,
  'real export': (name) => `${name} is the real export, which logs nothing.\nAdd it to the option only.`,
  'real result': () =>
    'the chain leads through a real object, which logs nothing.\nReturn a mock or a spy there.',
};

export function unloggedMessage(pattern: Pattern, reason: Unlogged): string {
  return `Cannot verify ${asCode(pattern)}: ${UNLOGGED[reason](nameOf(pattern.member))}`;
}

export function notAwaitedMessage(pattern: Pattern): string {
  return `The test ended while verifyEventually() was waiting for ${asCode(pattern)}.\nPut await before it.`;
}

export function matcherInTextMessage(text: string, matcher: string): string {
  return `${matcher} was turned into text, in ${print(text)}, where it matches nothing.\nMatch the whole string with startsWith(), containing() or matching().`;
}

export function uncalledMatcherMessage(maker: object): string {
  const name = typeof maker === 'function' ? maker.name : '';
  return typeof maker === 'function'
    ? `The matcher ${name} is passed without being called, so it matches nothing. Write ${name}(…).`
    : 'A captor is passed as it is, so it matches nothing. Write captor.capture().';
}

export function thrownMockMessage(member: Member): string {
  const name = nameOf(member);
  return isProperty(member)
    ? `The code threw ${name}, which has no stub and so is a mock.\nStub it: when(() => ${nameOf(member)}).thenReturn(value), or give it in the mock's values.`
    : `The code threw the mock ${name}.`;
}

export const NOT_CALLABLE = 'A mock() cannot be called. For a function or a callable type, use mockFn().';

export function parameterAsTextMessage(member: Member): string {
  return `${nameOf(member)} is used as a number or a string, but withMocks() gave it a mock.\nPass its value in the option given.`;
}

const SHARED = 'A stub outside any test is shared by the tests of its block, so it cannot have';

export const STEP_MISUSES = {
  afterTerminal:
    'Nothing can follow thenFail() or thenFallThrough(). Put counts and other answers before it.',
  countFirst:
    'A count follows its answer. Write .thenReturn(value).times(2), not .times(2).thenReturn(value).',
  secondCount: 'This step has a count already. For a range, write .times(min, max).',
  inexactCount: 'Only the last step can have a range as its count. Give earlier steps .once() or .times(n).',
  sharedSequence: `${SHARED} a sequence of answers.\nMove it into the test or into beforeEach.`,
  sharedCount: `${SHARED} a count other than anyTimes().\nMove it into the test or into beforeEach.`,
};

export const MISPLACED = {
  count: 'A count is used as an argument. It goes after the callback: verify(() => mock.method(), once()).',
  spread:
    'A matcher was spread into an object, where it matches nothing.\nPut the other properties into containing({ … }), or combine matchers with allOf().',
};

export function realFunctionMessage(caller: string, member: Member): string {
  return `${caller} got the real ${nameOf(member)}, whose own calls no spy can see.\nUse the function that spy() gave, or put a mock in its place with replace().`;
}
