import { describe, expect, test } from '@jest/globals';
import { allOf, any, checkMocks, containing, mock, mockFn, never, spy, verify, when } from 'mockwright';
import { endFailure, errorOf, failureOf, swallowedMisuseOf } from '../support/failures';

interface Mailer {
  send(to: string, body?: unknown): void;
}

/** The report for a call with one argument that misses. */
function reportFor(expected, actual) {
  const put = mockFn();
  put(actual);
  return failureOf(() => verify(() => put(expected)));
}

describe('what happened instead', () => {
  test('the same call on another mock is pointed at, and a different one is not', () => {
    const [mailer, spare] = [mock<Mailer>(), mock<Mailer>()];
    spare.send('ada');
    expect(failureOf(() => verify(() => mailer.send('ada')))).toContain(
      'Another mock got this call: spare.send("ada")\n  at diagnosis.test.ts:N',
    );
    expect(failureOf(() => verify(() => mailer.send('bob')))).not.toContain('Another mock');
  });

  test('a promised outcome is shown by its value', async () => {
    const [find, send] = [mockFn(), mockFn()];
    when(find).thenResolve(null);
    await find(1);
    expect(failureOf(() => verify(send))).toContain('find(1) → fulfilled with null');
  });

  test('the last invocations have their outcomes, and repeats are folded', () => {
    const mailer = mock<Mailer>();
    const [load, save, warn] = [mockFn(), mockFn(), mockFn()];
    when(() => load(1)).thenReturn(null);
    when(() => save(2)).thenThrow(new Error('down'));
    for (let n = 0; n < 150; n++) load(1);
    warn(errorOf(() => save(2)));
    expect(failureOf(() => verify(mailer.send))).toContain(
      [
        "The test's last invocations:",
        '  load(1) → null  (diagnosis.test.ts:N)  150 times',
        '  save(2) threw Error("down")  (diagnosis.test.ts:N)',
        '  warn(Error("down")) → undefined (no stub)  (diagnosis.test.ts:N)',
      ].join('\n'),
    );
  });
});

test('the tenth call has its line, and so has a later one that misses a stub', () => {
  const put = mockFn();
  when(() => put(any(Number))).thenReturn(1);
  for (let n = 1; n <= 500; n++) put(n);
  put('guilty');
  const entryOf = (value) =>
    failureOf(() => verify(() => put(value), never()))
      .split('\n')
      .at(-1);
  expect([10, 11, 'guilty'].map(entryOf)).toEqual([
    '  put(10)  (diagnosis.test.ts:N)',
    '  put(11)',
    '  put("guilty")  (diagnosis.test.ts:N)',
  ]);
});

describe('differences', () => {
  class Command {
    constructor(readonly payload) {}
  }
  const payload = (cents) => ({ id: 'A1', amount: { cents, currency: 'GBP' } });
  const part = { payload: { amount: { cents: 5500 } } };

  test.each([
    ['containing', () => containing(part)],
    ['allOf', () => allOf(any(Command), containing(part))],
    ['any with a part', () => any(Command, part)],
    [
      'objectContaining',
      () => expect.objectContaining({ payload: expect.objectContaining({ amount: payload(5500).amount }) }),
    ],
  ])('%s narrows to the field', (_name, matcher) => {
    expect(reportFor(matcher(), new Command(payload(55)))).toMatch(
      /:N\n {2}argument 1.payload.amount.cents: expected 5500, received 55$/,
    );
  });

  test('an array that lacks an element is compared at the one most like it', () => {
    const actual = [
      { id: 'a', n: 1 },
      { id: 'b', n: 2 },
    ];
    expect(reportFor(containing([{ id: 'b', n: 3 }]), actual)).toMatch(
      /argument 1\[1\].n: expected 3, received 2$/,
    );
  });

  test('cyclic values, Maps and Sets narrow', () => {
    const ring = (n) => {
      const parent = { children: [] as object[], n };
      parent.children.push({ parent });
      return parent;
    };
    expect(reportFor(ring(1), ring(2))).toMatch(/:N\n {2}argument 1.n: expected 1, received 2$/);
    expect(reportFor(new Map([['a', { n: 1 }]]), new Map([['a', { n: 2 }]]))).toContain(
      'argument 1.get("a").n: expected 1, received 2',
    );
    expect(reportFor(new Set([1, 2]), new Set([1]))).toContain(
      'argument 1.has(2): expected true, received false',
    );
  });

  test('a big argument is left out, so that the difference leads', () => {
    const big = (last) => ({
      ...Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`field${n}`, 'the same text'])),
      last,
    });
    expect(reportFor(big(1), big(2))).toBe(
      [
        'Expected at least 1 call: put({…})',
        '  received 1 call with other arguments',
        '',
        'Closest call: put({…})',
        '  at diagnosis.test.ts:N',
        '  argument 1.last: expected 1, received 2',
      ].join('\n'),
    );
  });

  test('the nearest call is the nearest in value, and a swap is noticed', () => {
    const put = mockFn();
    for (const n of [0, 100, 200, 601, 300]) put(n);
    expect(failureOf(() => verify(() => put(600)))).toContain('Closest call: put(601)');
    expect(failureOf(() => verify(() => put('a', 'b')))).not.toContain('swapped');
    put('b', 'a');
    expect(failureOf(() => verify(() => put('a', 'b')))).toContain('Arguments 1 and 2 look swapped.');
  });

  test('an error has both sides for editors, if there is a closest call', () => {
    const put = mockFn();
    expect(errorOf(() => verify(() => put(1)))).not.toHaveProperty('actual');
    put(2);
    const sides = { expected: 'put\n  argument 1: 1', actual: 'put\n  argument 1: 2', showDiff: false };
    expect(errorOf(() => verify(() => put(1)))).toMatchObject(sides);
    when(() => put(1)).thenReturn(0);
    expect(errorOf(checkMocks)).toMatchObject(sides);
  });
});

describe('names', () => {
  test("a provider's mock is named after its type", () => {
    const provider = { provide: 'mailer', useValue: mock<Mailer>() };
    expect(failureOf(() => verify(provider.useValue.send))).toContain('no interaction with mailer.');
  });

  test('a provider, a long type and a wrapped line give the name that the test knows', () => {
    const nameOf = (subject) =>
      /no interaction with (.*)\./.exec(failureOf(() => verify(Reflect.get(subject, 'send'))))![1];
    const provider = {
      provide: 'postOffice',
      useValue: mock<Mailer>(),
    };
    const both: Pick<Mailer, 'send'> & Partial<Mailer> = mock();
    const aMailerWhoseNameIsSoLongThatTheFormatterHasToWrapTheLineWhichDeclaresIt: Pick<Mailer, 'send'> =
      mock<Mailer>();
    const others = [
      aMailerWhoseNameIsSoLongThatTheFormatterHasToWrapTheLineWhichDeclaresIt,
      ...Array.of(mock<Mailer & Date>()),
    ];
    expect([provider.useValue, both, ...others].map(nameOf)).toEqual([
      'postOffice',
      'both',
      expect.stringContaining('aMailerWhose'),
      'mock<Mailer & Date>',
    ]);
    const unnamed = [1, 2].map(() => mock()).map(nameOf);
    expect(unnamed).toEqual([expect.stringMatching(/^mock#\d+$/), expect.not.stringContaining(unnamed[0])]);
  });

  test('two mocks from one helper are told apart', () => {
    function createMailer() {
      const mailer = mock<Mailer>();
      return mailer;
    }
    const [first, second] = [createMailer(), createMailer()];
    second.send('ada');
    expect(failureOf(() => verify(() => first.send('ada')))).toMatch(
      /no interaction with mailer\.[^]*got this call: mailer#2.send/,
    );
  });

  test("a hint has the test's own variable", () => {
    class HostInfo {
      declare hostId: string;
    }
    const host = mock(HostInfo);
    expect(swallowedMisuseOf(() => `${host.hostId}`)).toMatch(
      /^host.hostId is used[^]*when\(\(\) => host.hostId\)/,
    );
  });
});

test('of several unmet stubs, one is in full and the others in a line each', () => {
  const mailer = mock<Mailer>();
  for (const to of 'abcd') when(() => mailer.send(to)).once();
  const report = endFailure().split('\n');
  expect(report.slice(-3)).toEqual(
    [...'bcd'].map((to, n) => `${n + 2}) Stub never used: mailer.send("${to}")  (diagnosis.test.ts:N)`),
  );
  expect(report.length).toBeLessThan(15);
});

test('an unmet stub comes with the reads that may have led the code astray', () => {
  const [mailer, user] = [mock<Mailer>(), mock<{ isBlocked: boolean }>()];
  when(() => mailer.send('ada')).once();
  if (!user.isBlocked) mailer.send('ada');
  expect(endFailure()).toMatch(/never called or stubbed.*\n +user.isBlocked {2}\(diagnosis.test.ts:N\)$/);
});

describe('the name of a mock', () => {
  const nameOf = (made) => /no interaction with (.*)\./.exec(failureOf(() => verify(made.get)))![1];

  test('is its own variable, and not one from a line above', () => {
    let service: Mailer;
    const repo = mock(class Store {});
    // eslint-disable-next-line prefer-const
    service = mock();
    expect([repo, service].map(nameOf)).toEqual(['repo', 'service']);
  });

  test("is a spy's target, a provider's token, or what a failing check was given", () => {
    const bcrypt = { get() {} };
    spy(bcrypt);
    const [provider] = [{ provide: 'MAILER', useValue: mock() }];
    expect([bcrypt, provider.useValue].map(nameOf)).toEqual(['bcrypt', 'mailer']);
    const prices = new Map([[1, mock<any>()]]).get(1);
    expect(errorOf(() => expect(prices).toHaveInvocation('of')).message).toContain('prices.of(');
  });
});
