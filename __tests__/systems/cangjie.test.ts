// What a user of Cangjie's mock framework can express. Its default answers are in defaults.test.ts,
// and its top-level functions, leaks and shared stubs across blocks are in life-cycle/.
import { beforeAll, describe, expect, test } from '@jest/globals';
import {
  any,
  argThat,
  atLeast,
  captor,
  checkMocks,
  clearInvocations,
  eq,
  field,
  inOrder,
  mock,
  never,
  not,
  once,
  same,
  spy,
  startsWith,
  times,
  verify,
  verifyNoInteractions,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { endFailure, errorOf, failureOf, misuseOf, violationOf } from '../support/failures';

class Parcel {
  constructor(public grams: number) {}
}
class Letter extends Parcel {}

class Courier {
  static nearest(town: string) {
    return `depot of ${town}`;
  }
  depot = 'north';
  price(parcel: Parcel) {
    return parcel.grams / 10;
  }
  track(code: string) {
    return `${code} is on its way`;
  }
}

describe('the newest stub wins', () => {
  test('so a stub can be redefined once it has been used', () => {
    const courier = mock(Courier);
    when(() => courier.track('A')).thenReturn('sorted');
    expect(courier.track('A')).toBe('sorted');
    when(() => courier.track('A')).thenReturn('delivered');
    expect(courier.track('A')).toBe('delivered');
  });

  test('so a general stub hides a special one before it', () => {
    const courier = mock(Courier);
    when(() => courier.track('A')).thenReturn('sorted');
    when(() => courier.track(any())).thenReturn('unknown');
    expect(courier.track('A')).toBe('unknown');
    expect(endFailure()).toMatch(
      /declared at cangjie.test.ts:N\n\nIt is hidden by a later stub: courier.track\(any\(\)\)\n {2}declared at/,
    );
  });

  test('so a method can be allowed with only these arguments', () => {
    const courier = spy(new Courier());
    when(courier.track).thenFail('only our own parcels');
    when(() => courier.track(startsWith('MW'))).thenCallOriginal();
    expect(courier.track('MW1')).toBe('MW1 is on its way');
    expect(violationOf(() => courier.track('XX1'))).toContain('only our own parcels');
  });
});

describe('shared defaults', () => {
  const courier = mock(Courier, { strict: true });
  let refusal;
  beforeAll(() => {
    when(() => courier.price(any())).thenReturn(5);
    when(() => courier.track(any())).thenReturn('never asked for');
    refusal = misuseOf(() =>
      when(() => courier.depot)
        .thenReturn('south')
        .once(),
    );
  });

  test('can be overridden by one test', () => {
    when(() => courier.price(any(Letter))).thenReturn(1);
    expect([courier.price(new Letter(20)), courier.price(new Parcel(20))]).toEqual([1, 5]);
  });

  test('are as they were in the next, with an empty log', () => {
    verifyNoInteractions(courier);
    expect(courier.price(new Letter(20))).toBe(5);
  });

  test('cannot be counted', () => expect(refusal).toContain('Move it into the test'));
});

test('a stub is an expectation, with a count and a chain of answers', () => {
  const courier = mock(Courier);
  const stub = () =>
    when(() => courier.track('A'))
      .thenThrow(new Error('timeout'))
      .times(2)
      .thenReturn('found')
      .once();
  stub();
  expect([
    errorOf(() => courier.track('A')).message,
    errorOf(() => courier.track('A')).message,
    courier.track('A'),
  ]).toEqual(['timeout', 'timeout', 'found']);
  expect(violationOf(() => courier.track('A'))).toContain('allows exactly 3 calls');
  stub();
  expect(endFailure()).toContain('Stub never used');
});

test('a custom matcher is a function, and prints as its description', () => {
  const heavierThan = (grams: number) =>
    argThat((parcel: Parcel) => parcel.grams > grams, `heavierThan(${grams})`);
  const courier = mock(Courier);
  when(() => courier.price(heavierThan(100))).thenCall((parcel) => parcel.grams);
  expect([courier.price(new Parcel(101)), courier.price(new Parcel(100))]).toEqual([101, undefined]);
  expect(failureOf(() => verify(() => courier.price(heavierThan(500))))).toContain(
    'expected heavierThan(500), received Parcel { grams: 101 }',
  );
});

test('equal, same, negated and typed matchers', () => {
  const [courier, parcel] = [mock(Courier), new Parcel(1)];
  [parcel, new Parcel(1), new Letter(2)].forEach((each) => courier.price(each));
  verify(() => courier.price(eq(parcel)), times(2));
  verify(() => courier.price(same(parcel)), once());
  verify(() => courier.price(not(parcel)), once());
  verify(() => courier.price(any(Letter)), once());
});

test('a captor keeps, filters and checks values', () => {
  const courier = mock(Courier);
  const code = captor<string>({ onEach: (value) => expect(value).toHaveLength(3) });
  when(() => courier.track(code.capture(startsWith('MW')))).thenReturn('ours');
  ['MW1', 'other', 'MW2'].forEach((each) => courier.track(each));
  expect([code.values, code.last]).toEqual([['MW1', 'MW2'], 'MW2']);
  expect(violationOf(() => courier.track('MW100'))).toContain('onEach threw');
});

test('getters and setters have stubs, and a synthetic field joins them', () => {
  const courier = mock(Courier, { strict: true });
  const depot = field('east');
  when(() => courier.depot).thenGetField(depot);
  when(() => (courier.depot = any())).thenSetField(depot);
  when(() => (courier.depot = '')).thenThrow(new Error('no name'));
  expect(courier.depot).toBe('east');
  courier.depot = 'west';
  expect([errorOf(() => (courier.depot = '')).message, courier.depot]).toEqual(['no name', 'west']);
  checkMocks();
  expect(depot.value).toBe('east');
  expect(violationOf(() => (courier.depot = 'west'))).toContain('Unexpected assignment');
});

test('a static function is stubbed for one test', () => {
  spy(Courier);
  when(() => Courier.nearest('Bergen')).thenReturn('closed');
  expect([Courier.nearest('Bergen'), Courier.nearest('Oslo')]).toEqual(['closed', 'depot of Oslo']);
  checkMocks();
  expect(Courier.nearest('Bergen')).toBe('depot of Bergen');
});

test('verification is ordered or not, whole or partial, and the log can be cleared', () => {
  const courier = spy(new Courier());
  ['A', 'B', 'A'].forEach((code) => courier.track(code));
  verify(() => courier.track('B'), once());
  failureOf(() => verifyNoMoreInteractions(courier));
  verify(() => courier.track('A'), atLeast(2));
  verifyNoMoreInteractions(courier);
  const order = inOrder(courier);
  order.verify(() => courier.track('B'));
  failureOf(() => order.verify(() => courier.track('A'), times(2)));
  clearInvocations(courier);
  verify(courier.track, never());
});
