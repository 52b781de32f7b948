// What a user of LeMock, the Lua library, can express.
import { describe, expect, test } from '@jest/globals';
import { any, anyArgs, checkMocks, mock, mockFn, record } from 'mockwright';
import { endFailure, failureOf, violationOf } from '../support/failures';

interface Connection {
  timeout: number;
  readonly version: number;
  execute(sql: string, ...values: unknown[]): [rows: number, warnings: string[]];
  rollBack(): void;
  release(): void;
}

describe('a failing database call', () => {
  function archive(connect: (url: string) => Connection, releases: boolean) {
    const connection = connect('db://orders');
    connection.timeout = connection.version > 9 ? 30 : 5;
    try {
      return connection.execute('archive', 2020, 'paid')[0];
    } catch {
      connection.rollBack();
      return 0;
    } finally {
      if (releases) connection.release();
    }
  }

  function recordFailure() {
    const [connect, connection] = [mockFn<(url: string) => Connection>(), mock<Connection>()];
    const script = record((action) => {
      action(() => connect(any())).thenReturn(connection);
      action(() => connection.version).thenReturn(12);
      connection.timeout = 30;
      action(() => connection.execute('archive', anyArgs()))
        .thenThrow(new Error('deadlock'))
        .label('work');
      action(() => connection.rollBack())
        .dependsOn('work')
        .label('undo');
      action(() => connection.release()).dependsOn('undo');
    });
    return { connect, script };
  }

  test('is cleaned up, with all four kinds of action', () => {
    const { connect, script } = recordFailure();
    expect(archive(connect, true)).toBe(0);
    script.verify();
  });

  test('fails without the clean-up', () => {
    const { connect, script } = recordFailure();
    archive(connect, false);
    expect(failureOf(() => script.verify())).toContain('Action never used: connection.release()');
    endFailure();
  });
});

test('a partial order has several legal orders, and refuses the rest', () => {
  const cook = mockFn<(step: string) => void>();
  const steps = ['boil', 'pasta', 'sauce', 'serve'];
  const orders = (rest) =>
    rest.length === 0
      ? [[]]
      : rest.flatMap((step) =>
          orders(rest.filter((other) => other !== step)).map((order) => [step, ...order]),
        );
  const legal = orders(steps).filter((order) => {
    record((action) => {
      action(() => cook('boil')).label('water');
      action(() => cook('pasta'))
        .dependsOn('water')
        .label('food');
      action(() => cook('sauce')).label('food');
      action(() => cook('serve')).dependsOn('food');
    });
    try {
      order.forEach((step) => cook(step));
    } catch {
      expect(endFailure()).toContain('blocked by');
      return false;
    }
    checkMocks();
    return true;
  });
  expect(legal.map(String)).toEqual([
    'boil,pasta,sauce,serve',
    'boil,sauce,pasta,serve',
    'sauce,boil,pasta,serve',
  ]);
});

describe('reads that close closes', () => {
  function recordTape() {
    const tape = mock<{ open(): void; read(): string; close(): void }>();
    record((action) => {
      action(() => tape.open()).label('open');
      action(() => tape.read())
        .thenReturn('block')
        .atLeast(1)
        .label('read')
        .dependsOn('open');
      action(() => tape.close())
        .dependsOn('open')
        .closes('read');
    });
    return tape;
  }

  test('come between open and close', () => {
    const tape = recordTape();
    tape.open();
    expect([tape.read(), tape.read()]).toEqual(['block', 'block']);
    tape.close();
  });

  test.each([
    [['read'], 'blocked by "open"'],
    [['open', 'close'], 'Closed "read" too early'],
    [['open', 'read', 'close', 'read'], '"read" was closed by tape.close()'],
  ])('refuse %j', (calls, reason) => {
    const tape = recordTape();
    expect(violationOf(() => calls.forEach((name) => tape[name]()))).toContain(reason);
  });
});

test('a poll is answered a bounded number of times, with sleeps at will', () => {
  const [poll, sleep] = [mockFn<() => string>(), mockFn<(seconds: number) => void>()];
  const start = () =>
    record((action) => {
      action(poll).thenReturn('busy').times(1, 3);
      action(poll).thenReturn('ready');
      action(() => sleep(any(Number))).anyTimes();
    });
  start();
  while (poll() === 'busy') sleep(1);
  expect(sleep).toHaveBeenCalledTimes(3);
  checkMocks();
  start();
  poll();
  expect(endFailure()).toContain('Action never used');
});

test('several values come back as a tuple', () => {
  const connection = mock<Connection>();
  record((action) => action(() => connection.execute('count')).thenReturn([3, ['slow']]));
  expect(connection.execute('count')).toEqual([3, ['slow']]);
});

test('two scripts replay side by side, and are verified apart', () => {
  const [left, right] = [mockFn(), mockFn()];
  const [first, second] = [record(() => left(1)), record(() => right(2))];
  right(2);
  second.verify();
  expect(failureOf(() => first.verify())).toContain('left(1)');
  left(1);
});

test('a plain member can dispatch to recorded ones', () => {
  interface Printer {
    print(value: string | number): void;
    text(value: string): void;
    digits(value: number): void;
  }
  const printer = mock<Printer>({
    values: { print: (value) => (typeof value === 'string' ? printer.text(value) : printer.digits(value)) },
  });
  record(() => {
    printer.text('a');
    printer.digits(1);
  });
  printer.print(1);
  printer.print('a');
  expect(violationOf(() => printer.print(2))).toContain('Unexpected call: printer.digits(2)');
});
