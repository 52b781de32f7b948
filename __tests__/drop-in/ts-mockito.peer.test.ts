// Random programs on ts-mockito and on our entry. The seed is fixed, so a run can be repeated.
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkMocks, configure } from 'mockwright';
import * as ours from 'mockwright/ts-mockito';
import * as peer from 'ts-mockito';
import { outcomeOf, VALUES, value } from '../support/programs';
import { sampleCount } from '../support/runner';

beforeAll(() => configure({ locations: false }));

class Base {
  inherited(...args) {
    return `real ${args.length}`;
  }
}

class Service extends Base {
  field = 'real field';
  arrow = (...args) => `real arrow ${args.length}`;
  get size() {
    return 7;
  }
  run(...args) {
    return this.inherited(...args, 1);
  }
}

const MATCHERS = {
  anything: (lib) => lib.anything(),
  anyNumber: (lib) => lib.anyNumber(),
  anyString: (lib) => lib.anyString(),
  anyFunction: (lib) => lib.anyFunction(),
  anyOfClass: (lib) => lib.anyOfClass(Array),
  between: (lib) => lib.between(0, 1),
  notNull: (lib) => lib.notNull(),
  deepEqual: (lib, operand) => lib.deepEqual(operand),
  nested: (lib) => lib.deepEqual({ id: lib.anyNumber() }),
  strictEqual: (lib, operand) => lib.strictEqual(operand),
  objectContaining: (lib) => lib.objectContaining({ id: 1 }),
};

const argument = fc.record({
  matcher: fc.option(fc.constantFrom(...Object.keys(MATCHERS)), { freq: 2 }),
  value,
});
const method = fc.constantFrom('run', 'run', 'inherited', 'arrow');
const property = fc.constantFrom('size', 'field');
const described = fc.oneof(
  { weight: 5, arbitrary: fc.record({ name: method, args: fc.array(argument, { maxLength: 2 }) }) },
  { weight: 1, arbitrary: fc.record({ name: property }) },
);
const answer = fc.record({
  type: fc.constantFrom('thenReturn', 'thenReturn', 'thenThrow', 'thenResolve', 'thenReject', 'thenCall'),
  count: fc.nat(2),
});
const count = fc.constantFrom('called', 'never', 'once', 'twice', 'thrice', 'times', 'atLeast', 'atMost');
const position = fc.constantFrom('first', 'second', 'third', 'beforeLast', 'last');

const step = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({ op: fc.constant('stub'), described, answers: fc.array(answer, { maxLength: 2 }) }),
  },
  { weight: 1, arbitrary: fc.record({ op: fc.constant('extend'), answer }) },
  {
    weight: 12,
    arbitrary: fc.record({ op: fc.constant('call'), name: method, args: fc.array(value, { maxLength: 2 }) }),
  },
  { weight: 2, arbitrary: fc.record({ op: fc.constant('read'), name: property }) },
  { weight: 5, arbitrary: fc.record({ op: fc.constant('verify'), described, count, n: fc.nat(2) }) },
  {
    weight: 3,
    arbitrary: fc.record({ op: fc.constantFrom('calledBefore', 'calledAfter'), described, other: described }),
  },
  { weight: 2, arbitrary: fc.record({ op: fc.constant('capture'), name: method, position }) },
  { weight: 1, arbitrary: fc.record({ op: fc.constantFrom('reset', 'resetCalls') }) },
);

async function run(lib, kind, program) {
  const real = new Service();
  const mocked = kind === 'spy' ? lib.spy(real) : lib.mock(kind === 'class' ? Service : undefined);
  const used = kind === 'spy' ? real : lib.instance(mocked);
  let answers = 0;
  let setter;
  const describe = ({ name, args }) =>
    args
      ? mocked[name](
          ...args.map(({ matcher, value }) =>
            matcher ? MATCHERS[matcher](lib, VALUES[value]) : VALUES[value],
          ),
        )
      : mocked[name];
  function addAnswer({ type, count }) {
    const id = answers++;
    if (type === 'thenCall') return setter.thenCall((...args) => [id, args.length]);
    setter[type](...Array.from({ length: count }, (_, index) => `answer ${id}.${index}`));
  }
  const OPERATIONS = {
    stub({ described, answers }) {
      setter = lib.when(describe(described));
      answers.forEach(addAnswer);
    },
    extend: ({ answer }) => void (setter && addAnswer(answer)),
    call: ({ name, args }) => used[name](...args.map((each) => VALUES[each])),
    read: ({ name }) => used[name],
    verify: ({ described, count, n }) => lib.verify(describe(described))[count](n),
    calledBefore: ({ described, other }) => lib.verify(describe(described)).calledBefore(describe(other)),
    calledAfter: ({ described, other }) => lib.verify(describe(described)).calledAfter(describe(other)),
    capture: ({ name, position }) => lib.capture(mocked[name])[position](),
    resetCalls: () => lib.resetCalls(mocked),
    reset() {
      setter = undefined;
      lib.reset(mocked);
    },
  };
  const outcomes: unknown[] = [];
  for (const each of program) {
    // ts-mockito breaks the fields of a spied object.
    if (kind === 'spy' && /field|arrow/.test(JSON.stringify(each))) continue;
    outcomes.push(await outcomeOf(() => OPERATIONS[each.op](each)));
  }
  return outcomes;
}

test.each(['class', 'interface', 'spy'])('random programs on a %s end alike', (kind) =>
  fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 40, size: 'max' }), async (program) => {
      expect(await run(ours, kind, program)).toEqual(await run(peer, kind, program));
      checkMocks();
    }),
    { seed: 20261221, numRuns: sampleCount(400) },
  ),
);

test('it exports all that ts-mockito does', () => {
  const names = Object.keys(peer).filter((name) => !/^(__esModule|default|module\.exports)$/.test(name));
  expect(names.length).toBe(19);
  expect(names.filter((name) => !(name in ours && name in ours.default))).toEqual([]);
});

test("a subclass of ts-mockito's own Matcher still matches", async () => {
  const { Matcher } = await import('ts-mockito/lib/matcher/type/Matcher');
  class Even extends Matcher {
    override match(n) {
      return n % 2 === 0;
    }
  }
  const service = ours.mock(Service);
  ours.when(service.run(new Even())).thenReturn('even');
  expect([2, 3].map((n) => ours.instance(service).run(n))).toEqual(['even', null]);
});
