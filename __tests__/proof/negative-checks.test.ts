// Every check that passes because something did not happen, against every way in which it can happen all the same.
// A cell is one double, route, time, argument and check. It runs twice: with the call, when the check must not pass
// in silence, and without, when it must. The test counts its calls itself, and takes nothing from the library's log.
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import {
  any,
  anyArgs,
  atMost,
  checkMocks,
  inOrder,
  mock,
  mockFn,
  mockModule,
  never,
  record,
  replace,
  spy,
  verify,
  verifyEventually,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
  withMocks,
} from 'mockwright';
import * as extended from 'mockwright/mock-extended';
import * as mockito from 'mockwright/ts-mockito';
import { isVitest } from '../support/failures';
import { tools } from '../support/runner';

interface Sender {
  send(...args: unknown[]): void;
}
interface Service extends Sender {
  inner: Sender;
  open(): Service;
  Client: new () => Sender;
}

const realClass = () =>
  class Real {
    send() {}
  };
const realService = () => ({ send() {}, inner: { send() {} }, Client: realClass() });

const ON_THE_OBJECT = ['direct', 'destructured', 'bind', 'call'];
const ON_CLASSES = ['an instance', 'a subclass'];
const ON_ANY_MOCK = [...ON_THE_OBJECT, 'nested', 'a chain', ...ON_CLASSES];

/** Each makes `service`, which the code uses. `subject` is what a check of the whole double gets, if that is another. */
const DOUBLES: Record<string, { routes: string[]; make(): { service: any; subject?: any; stubber?: any } }> =
  {
    'mock<T>()': { routes: ON_ANY_MOCK, make: () => ({ service: mock<Service>() }) },
    'mock(Class)': { routes: ON_THE_OBJECT, make: () => ({ service: mock(realClass()) }) },
    'mockFn()': { routes: ON_THE_OBJECT, make: () => holding(mockFn()) },
    'mockFn(implementation)': { routes: ['direct', 'bind'], make: () => holding(mockFn(() => {})) },
    'a mock with a fallback': {
      routes: ON_THE_OBJECT,
      make: () => ({ service: mock<Service>({ fallback: () => 1 }) }),
    },
    'a mock with defaults': {
      routes: ON_THE_OBJECT,
      make: () => ({ service: mock<Service>({ defaults: true }) }),
    },
    'a deep mock': {
      routes: [...ON_ANY_MOCK, 'another mock of the type'],
      make: () => ({ service: mock<Service>({ defaults: 'deep' }) }),
    },
    'a mock from withMocks': {
      routes: [...ON_THE_OBJECT, 'nested'],
      make: () => ({
        service: withMocks(
          class {
            constructor(readonly service: Service) {}
          },
        )[1],
      }),
    },
    'a mockFn among values': {
      routes: ON_THE_OBJECT,
      make: () => ({ service: mock<Service>({ values: { send: mockFn() } }) }),
    },
    'a spy on an object': { routes: ON_THE_OBJECT, make: () => ({ service: spy(realService()) }) },
    'a spy on a function': { routes: ON_THE_OBJECT, make: () => holding(spy(() => {})) },
    'a spy on a prototype': {
      routes: ON_CLASSES,
      make() {
        const service = realService();
        return { service, subject: spy(service.Client.prototype) };
      },
    },
    'a mocked module': { routes: ON_ANY_MOCK, make: () => ({ service: mockModule() }) },
    'a module with its original': {
      routes: [...ON_THE_OBJECT, 'nested', ...ON_CLASSES],
      make: () => ({ service: mockModule({ original: { __esModule: true, ...realService() } }) }),
    },
    'a module with only some mocks': {
      routes: ['direct', 'destructured', 'nested', 'an instance'],
      make: () => ({ service: mockModule({ original: realService(), only: ['send', 'inner', 'Client'] }) }),
    },
    'a replaced function': {
      routes: ['direct', 'bind'],
      make: () => holding(replace(realService(), 'send')),
    },
    'a replaced object': {
      routes: ['direct', 'nested', 'an instance'],
      make: () => ({ service: replace({ service: realService() }, 'service') }),
    },
    'a spy on a function with members': {
      routes: ['direct', 'destructured'],
      make: () => ({ service: spy(Object.assign(() => {}, realService())) }),
    },
    "mock-extended's mockDeep": {
      routes: [...ON_THE_OBJECT, 'nested'],
      make: () => ({ service: extended.mockDeep<Service>() }),
    },
    "ts-mockito's mock": {
      routes: ON_THE_OBJECT,
      make() {
        const stubber = mockito.mock(realClass());
        return { service: mockito.instance(stubber), stubber };
      },
    },
    "the runner's fn": {
      routes: [...ON_THE_OBJECT, 'nested'],
      make: () => ({ service: { send: tools.fn(), inner: { send: tools.fn() } } }),
    },
    "the runner's spyOn": {
      routes: ON_CLASSES,
      make() {
        const service = realService();
        tools.spyOn(service.Client.prototype, 'send');
        return { service };
      },
    },
  };

function holding(send) {
  return { service: { send }, subject: send };
}

const own = (service) => service;
const prototype = (service) => service.Client.prototype;

/** `call` is what the code does. `holder` is where a check looks for `send`. */
const ROUTES: Record<
  string,
  { call(service, args): void; holder(service): Sender; prepare?(service): void }
> = {
  direct: { call: (service, args) => service.send(...args), holder: own },
  destructured: { call: ({ send }, args) => send(...args), holder: own },
  bind: { call: (service, args) => service.send.bind(service)(...args), holder: own },
  call: { call: (service, args) => service.send.call(undefined, ...args), holder: own },
  nested: { call: (service, args) => service.inner.send(...args), holder: (service) => service.inner },
  'a chain': {
    prepare: (service) =>
      when(() => service.open().open())
        .thenReturn(service)
        .anyTimes(),
    call: (service, args) => service.open().send(...args),
    holder: (service) => service.open(),
  },
  'another mock of the type': { call: (service, args) => service.open().send(...args), holder: own },
  'an instance': { call: (service, args) => new service.Client().send(...args), holder: prototype },
  'a subclass': {
    call: (service, args) => new (class extends service.Client {})().send(...args),
    holder: prototype,
  },
};

const rows = () => Array<number>(1500).fill(0);

/** `given` goes to the call, `written` to the check, and `change` runs after the call. */
const ARGUMENTS: Record<string, () => { given: any[]; written: unknown[]; change?(first): void }> = {
  'a primitive': () => ({ given: ['a'], written: ['a'] }),
  'one that changes later': () => ({
    given: [{ id: 1 }],
    written: [{ id: 1 }],
    change: (first) => first.id++,
  }),
  'a large one': () => ({
    given: [{ rows: rows() }],
    written: [{ rows: rows() }],
    change: (first) => first.rows.pop(),
  }),
  'a mock'() {
    const other = mock({ shared: true });
    return { given: [other], written: [other] };
  },
  'one more than was written': () => ({ given: ['a', 1], written: ['a'] }),
  'one more than the wildcards': () => ({ given: ['a', 1], written: [any()] }),
};

interface Subjects {
  service: any;
  subject: any;
  stubber?: any;
  /** The call as a callback describes it, on the service or on a stand-in for it. */
  described(service?, args?): unknown;
  member(): any;
  written: unknown[];
}

interface Check {
  /** `pattern` describes the call, `whole` looks at the whole double, and `stub` is declared before the call. */
  kind: 'pattern' | 'whole' | 'stub' | 'runner' | 'ts-mockito';
  /** How many calls break it. */
  calls?: number;
  /** Whether it also takes the runner's own mocks. */
  isMatcher?: boolean;
  declare?(subjects: Subjects): unknown;
  run(subjects: Subjects): unknown;
}

const onSubject =
  ({ service, subject, described }: Subjects) =>
  (standIn) =>
    described(subject === service ? standIn : service);
const stubCheck = (declare: Check['declare'], calls = 1): Check => ({
  kind: 'stub',
  calls,
  declare,
  run: ({ member }) => expect(member()).toHaveMetExpectations(),
});

const CHECKS: Record<string, Check> = {
  'verify with never()': { kind: 'pattern', run: ({ described }) => verify(() => described(), never()) },
  'verify with atMost(1)': {
    kind: 'pattern',
    calls: 2,
    run: ({ described }) => verify(() => described(), atMost(1)),
  },
  'verifyEventually with never()': {
    kind: 'pattern',
    run: ({ described }) => verifyEventually(() => described(), { count: never(), timeout: 0 }),
  },
  'inOrder with never()': {
    kind: 'pattern',
    run: ({ subject, described }) => inOrder(subject).verify(() => described(), never()),
  },
  '.not.toHaveInvocation': {
    kind: 'pattern',
    isMatcher: true,
    run: (subjects) => expect(subjects.subject).not.toHaveInvocation(onSubject(subjects)),
  },
  '.not.toHaveInvocationsInOrder': {
    kind: 'pattern',
    isMatcher: true,
    run: (subjects) => expect(subjects.subject).not.toHaveInvocationsInOrder(onSubject(subjects)),
  },
  toHaveNoInvocations: {
    kind: 'whole',
    isMatcher: true,
    run: ({ subject }) => expect(subject).toHaveNoInvocations(),
  },
  toHaveNoMoreInvocations: { kind: 'whole', run: ({ subject }) => expect(subject).toHaveNoMoreInvocations() },
  verifyNoInteractions: { kind: 'whole', run: ({ subject }) => verifyNoInteractions(subject) },
  verifyNoMoreInteractions: { kind: 'whole', run: ({ subject }) => verifyNoMoreInteractions(subject) },
  "inOrder's verifyNoMoreInteractions": {
    kind: 'whole',
    run: ({ subject }) => inOrder(subject).verifyNoMoreInteractions(),
  },
  'a stub with never()': stubCheck(({ described }) => when(() => described()).never()),
  'a stub with thenFail()': stubCheck(({ described }) => when(() => described()).thenFail()),
  'a stub with atMost(1)': stubCheck(({ described }) => when(() => described()).atMost(1), 2),
  'a ban under a wider stub': stubCheck(({ described, service }) => {
    when(() => described()).never();
    when(() => described(service, [any(), anyArgs()])).anyTimes();
  }),
  'an action with never()': stubCheck(({ described }) =>
    record((action) => action(() => described()).never()),
  ),
  'an action with atMost(1)': stubCheck(
    ({ described }) => record((action) => action(() => described()).atMost(1)),
    2,
  ),
  "the runner's .not.toHaveBeenCalled": {
    kind: 'runner',
    run: ({ member }) => expect(member()).not.toHaveBeenCalled(),
  },
  "the runner's .not.toHaveBeenCalledWith": {
    kind: 'runner',
    run: ({ member, written }) => expect(member()).not.toHaveBeenCalledWith(...written),
  },
  "ts-mockito's never()": {
    kind: 'ts-mockito',
    run: ({ stubber, written: [first] }) =>
      mockito.verify(stubber.send(typeof first === 'string' ? first : mockito.deepEqual(first))).never(),
  },
};

const SET_UP = ['loading', 'beforeAll'];

interface Cell {
  double: string;
  route: string;
  time: string;
  argument: string;
  check: string;
}

const isOfRunner = ({ double }: Cell) => double.startsWith("the runner's");

function makesSense(cell: Cell) {
  const { double, route, time, argument, check } = cell;
  const { kind, isMatcher, calls } = CHECKS[check];
  if (isOfRunner(cell) && !isMatcher) return false;
  if (kind === 'ts-mockito') return double === "ts-mockito's mock" && !/wildcards|a mock/.test(argument);
  // The result of a chain cannot be named outside a callback, and ts-mockito's mocks are no mocks to the runner.
  if (kind === 'runner' && (route === 'a chain' || double === "ts-mockito's mock")) return false;
  // A count on a stub is about the calls that follow it, and so is a ban that a later stub may lift.
  if (kind === 'stub' && SET_UP.includes(time) && (calls === 2 || check.includes('wider'))) return false;
  // No stub is wider than a ban that has only wildcards.
  if (check.includes('wider') && argument.includes('wildcards')) return false;
  // These name the member as part of the subject, which a held mock is not.
  if (double === 'a mockFn among values' && /^(inOrder with|\.not)/.test(check)) return false;
  // A check of the whole double does not look at arguments.
  return kind !== 'whole' || argument === 'a primitive';
}

/** The cells that pass in silence and cannot be made right. docs/verification.md lists them too. */
const LIMITS: Record<string, (cell: Cell) => boolean> = {
  "The runner's own mocks keep no copy of an argument.": (cell) =>
    isOfRunner(cell) && /changes|large/.test(cell.argument),
  'A drop-in entry matches exactly as the library that it stands in for.': ({ check, double, argument }) =>
    (CHECKS[check].kind === 'ts-mockito' ||
      (double.startsWith('mock-extended') && check.endsWith('CalledWith'))) &&
    /changes|large|one more/.test(argument),
};

/** Which seventh of the cells a quick run takes. `.ci/run` derives it from the commit. A small group is taken whole. */
const SAMPLE = Number(process.env.MOCKWRIGHT_SAMPLE ?? 0);

function cellsOf(double: string, route: string, time: string): Cell[] {
  return Object.keys(ARGUMENTS)
    .flatMap((argument) => Object.keys(CHECKS).map((check) => ({ double, route, time, argument, check })))
    .filter(makesSense)
    .filter(
      (_, index, all) => !process.env.MOCKWRIGHT_QUICK || all.length < 14 || (index + SAMPLE) % 7 === 0,
    );
}

/** One run of a cell. */
class Trial {
  private made = 0;
  private violation: Error | undefined;
  private isDeclared = false;
  private subjects!: Subjects;

  constructor(
    private readonly cell: Cell,
    private readonly makesCall: boolean,
  ) {}

  act() {
    const [route, check] = [ROUTES[this.cell.route], CHECKS[this.cell.check]];
    const { service, subject = service, stubber } = DOUBLES[this.cell.double].make();
    const { given, written, change } = ARGUMENTS[this.cell.argument]();
    const described = (root = service, args = written) => route.holder(root).send(...args);
    const member = () => (this.cell.route === 'a chain' ? subject : route.holder(service).send);
    this.subjects = { service, subject, stubber, described, member, written };
    route.prepare?.(service);
    if (!SET_UP.includes(this.cell.time)) this.declare();
    while (this.makesCall && this.made < (check.calls ?? 1)) {
      this.made++;
      try {
        route.call(service, given);
      } catch (error) {
        if ((error as Error).name !== 'UnexpectedCallError') throw error;
        this.violation = error as Error;
      }
    }
    change?.(given[0]);
  }

  /** What is wrong with the check's outcome, if anything. */
  async fault(endsTest = false) {
    this.declare();
    let failure = this.violation;
    try {
      const { kind, run } = CHECKS[this.cell.check];
      if (kind !== 'stub' || !endsTest) await run(this.subjects);
    } catch (error) {
      failure = error as Error;
    }
    try {
      if (endsTest) checkMocks();
    } catch (error) {
      failure ??= error as Error;
    }
    const name = `CELL ${Object.values(this.cell).join(' / ')}`;
    if (this.made === 0) return failure && `${name}: failed with no call: ${failure.message}`;
    if (failure?.name === 'TypeError') return `${name}: ${failure.stack}`;
    if (Object.values(LIMITS).some((isLimit) => isLimit(this.cell)))
      return failure && `${name}: is no limit any more`;
    return failure ? undefined : `${name}: passed in silence`;
  }

  private declare() {
    if (!this.isDeclared) CHECKS[this.cell.check].declare?.(this.subjects);
    this.isDeclared = true;
  }
}

async function expectNoFault(trials: Trial[]) {
  const faults = (await Promise.all(trials.map((trial) => trial.fault()))).filter(Boolean);
  try {
    checkMocks();
  } catch {
    // The trials have judged these problems one by one.
  }
  expect(trials.length).toBeGreaterThan(0);
  expectNone(faults);
}

/** Runs each trial through to the check that ends a test, which is where a stub is judged. */
async function expectNoFaultOneByOne(trials: Trial[], beforeCall = async () => {}) {
  const faults: unknown[] = [];
  for (const trial of trials) {
    await beforeCall();
    trial.act();
    faults.push(await trial.fault(true));
  }
  expect(trials.length).toBeGreaterThan(0);
  expectNone(faults.filter(Boolean));
}

const warn = tools.spyOn(console, 'warn');
afterAll(() => expect(warn.mock.calls).toEqual([]));

const ROWS = Object.entries(DOUBLES).flatMap(([double, { routes }]) =>
  routes.map((route) => [double, route]),
);

describe.each(ROWS)('%s, %s', (double, route) => {
  const trialsAt = (time: string) =>
    cellsOf(double, route, time).flatMap((cell) => [new Trial(cell, true), new Trial(cell, false)]);
  const act = (trials: Trial[]) => trials.forEach((trial) => trial.act());

  describe('called as the file loads', () => {
    const trials = trialsAt('loading');
    act(trials);
    test('is seen', () => expectNoFault(trials));
  });

  describe('called in beforeAll', () => {
    const trials = trialsAt('beforeAll');
    beforeAll(() => act(trials));
    describe('of an outer block', () => test('is seen', () => expectNoFault(trials)));
  });

  describe('called in beforeEach', () => {
    const trials = trialsAt('beforeEach');
    beforeEach(() => act(trials));
    test('is seen', () => expectNoFault(trials));
  });

  describe('called in afterEach', () => {
    afterEach(() => expectNoFaultOneByOne(trialsAt('afterEach')));
    test('is seen', () => {});
  });

  test('called in the test is seen', () => expectNoFaultOneByOne(trialsAt('the test')));

  test('called after an await is seen', () =>
    expectNoFaultOneByOne(trialsAt('after an await'), () => new Promise((resolve) => setImmediate(resolve))));

  describe('called in a retry', () => {
    let attempts = 0;
    const body = async () => {
      if (attempts++ === 0) throw new Error('The first attempt fails.');
      await expectNoFaultOneByOne(trialsAt('a retry'));
    };
    if (isVitest) (test as any)('is seen', { retry: 1 }, body);
    else {
      tools.retryTimes(1);
      test('is seen', body);
    }
  });

  describe('called in concurrent tests', () => {
    const trials = trialsAt('a concurrent test');
    test.concurrent('is seen by the one', () =>
      expectNoFaultOneByOne(trials.filter((_, index) => index % 4 < 2)),
    );
    test.concurrent('is seen by the other', () =>
      expectNoFaultOneByOne(trials.filter((_, index) => index % 4 >= 2)),
    );
  });
});

/** The runners cut a long difference short, and each line here names a cell. */
function expectNone(faults: unknown[]) {
  if (faults.length > 0) throw new Error(faults.join('\n'));
}
