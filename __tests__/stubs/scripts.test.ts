import { describe, expect, test } from '@jest/globals';
import {
  any,
  checkMocks,
  mock,
  mockFn,
  record,
  reset,
  spy,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { endFailure, errorOf, failureOf, misuseOf, violationOf } from '../support/failures';
import { type Database, type File, type Repo } from '../support/shop';

describe('actions', () => {
  test('happen exactly once by default, in any order', () => {
    const file = mock<File>();
    const script = record((action) => {
      action(() => file.read()).thenReturn('data');
      file.close();
    });
    file.close();
    expect(failureOf(() => script.verify())).toContain('Action never used: file.read()');
    expect(file.read()).toBe('data');
    script.verify();
    verifyNoMoreInteractions(file);
    expect(violationOf(() => file.read())).toContain('used up after 1 call');
  });

  test('are checked at the end of the test, on a lenient mock too', () => {
    const file = mock<File>({ lenient: true });
    record(() => file.close());
    expect(endFailure()).toContain('Action never used: file.close()\n  declared at scripts.test.ts:N');
  });

  test('answer in recording order, and step aside when used up', () => {
    const file = mock<File>();
    record((action) => {
      action(() => file.read(any()))
        .thenReturn('a')
        .times(2);
      action(() => file.read(1)).thenReturn('b', 'c');
      action(file.read).thenReturn('d').anyTimes();
    });
    expect([1, 1, 1, 2, 1, 1].map((length) => file.read(length))).toEqual(['a', 'a', 'b', 'd', 'c', 'd']);
  });

  test('can be bare calls, constructions and assignments, in their place among the others', () => {
    const [file, Client] = [mock<File>(), mockFn<new (url: string) => object>()];
    record((action) => {
      file.read();
      action(() => file.read()).thenReturn('second');
      new Client('url');
      file.size = 3;
    });
    expect([file.read(), file.read()]).toEqual([undefined, 'second']);
    new Client('url');
    expect(endFailure()).toContain('Action never used: file.size = 3');
  });

  test('can be reads and chains', () => {
    const [file, db] = [mock<File>(), mock<Database>()];
    record((action) => {
      action(() => file.size).thenReturn(3);
      action(() => db.table('t').first()).thenReturn('row');
      db.table('t').count();
    });
    expect([file.size, db.table('t').first(), db.table('t').count()]).toEqual([3, 'row', undefined]);
    expect(violationOf(() => file.size)).toContain('Unexpected read: file.size');
  });

  test("come after the test's stubs, whichever was declared first", () => {
    const file = mock<File>();
    when(() => file.read())
      .thenReturn('stub')
      .thenFallThrough();
    record((action) => action(() => file.read()).thenReturn('action'));
    expect([file.read(), file.read()]).toEqual(['stub', 'action']);
  });

  test('make the mocks that they name strict, for this test only', () => {
    const [file, other] = [mock<File>(), mock<File>()];
    record(() => file.open());
    other.close();
    expect(violationOf(() => file.close())).toContain('The script allows now:\n  file.open()');
    expect(file.close()).toBeUndefined();
  });

  test('make a spy strict', () => {
    const counter = spy({ up: () => 1, down: () => -1 });
    record((action) => action(() => counter.up()).thenCallOriginal());
    expect(counter.up()).toBe(1);
    expect(violationOf(() => counter.down())).toContain('The script allows nothing more');
  });

  test('script.verify reports a swallowed violation', () => {
    const file = mock<File>();
    const script = record(() => file.open());
    file.open();
    errorOf(() => file.close());
    expect(failureOf(() => script.verify())).toContain('Unexpected call: file.close()');
    endFailure();
  });

  test("script.verify leaves another mock's violation to the end of the test", () => {
    const [file, other] = [mock<File>(), mock<File>({ strict: true })];
    const script = record(() => file.open());
    file.open();
    errorOf(other.close);
    script.verify();
    expect(endFailure()).toContain('other.close()');
  });
});

describe('labels', () => {
  test('an action is blocked until all that bear the label have reached their minimum', () => {
    const step = mockFn();
    const start = () =>
      record((action) => {
        action(() => step('a'))
          .times(2, 3)
          .label('ready');
        action(() => step('b')).label('ready', 'other');
        action(() => step('optional'))
          .anyTimes()
          .label('ready');
        action(() => step('go')).dependsOn('ready');
      });
    for (const before of [[], ['a', 'a'], ['a', 'b']]) {
      start();
      before.forEach((name) => step(name));
      expect(violationOf(() => step('go'))).toContain('blocked by "ready"');
    }
    start();
    ['b', 'a', 'a', 'go', 'a'].forEach((name) => step(name));
  });

  test('a blocked action lets a later one answer', () => {
    const file = mock<File>();
    record((action) => {
      action(() => file.read())
        .thenReturn('open')
        .dependsOn('open');
      action(() => file.read())
        .thenReturn('shut')
        .anyTimes();
      action(() => file.open()).label('open');
    });
    expect([file.read(), file.open(), file.read()]).toEqual(['shut', undefined, 'open']);
  });

  test('closes ends the actions with those labels for good', () => {
    const file = mock<File>();
    record((action) => {
      action(() => file.read())
        .anyTimes()
        .label('read');
      action(file.write).anyTimes().label('write');
      action(() => file.close()).closes('read', 'write');
    });
    file.write(1);
    file.close();
    errorOf(() => file.write(2));
    expect(violationOf(() => file.read())).toContain('"read" was closed by file.close()');
  });

  test('closing an unsatisfied action is a violation', () => {
    const file = mock<File>();
    record((action) => {
      action(() => file.read())
        .atLeast(2)
        .label('read');
      action(() => file.close()).closes('read');
    });
    file.read();
    expect(violationOf(() => file.close())).toContain('Closed "read" too early');
  });

  test('diamonds and triangles are no cycles', () => {
    const step = mockFn();
    record((action) => {
      action(() => step('d')).dependsOn('b', 'c', 'a');
      action(() => step('b'))
        .label('b')
        .dependsOn('a');
      action(() => step('c'))
        .label('c')
        .dependsOn('a')
        .dependsOn('b');
      action(() => step('a')).label('a');
    });
    [...'abcd'].forEach((name) => step(name));
    expect(step).toHaveMetExpectations();
  });

  test('an unknown label or a cycle is a misuse, and leaves nothing in force', () => {
    const step = mockFn();
    expect(misuseOf(() => record((action) => action(step).label('open').dependsOn('opne')))).toContain(
      '"opne".\nIts labels: "open"',
    );
    expect(misuseOf(() => record((action) => action(step).closes('x')))).toContain('has the label "x"');
    expect(misuseOf(() => record((action) => action(step).label('a').dependsOn('a')))).toContain('"a" → "a"');
    const cycle = (action) => {
      action(step).label('start').dependsOn('a');
      action(step).label('a').dependsOn('b');
      action(step).label('b').dependsOn('a');
    };
    expect(misuseOf(() => record(cycle))).toContain(': "a" → "b" → "a".');
    expect(step()).toBeUndefined();
    checkMocks();
  });

  test('belong to one script', () => {
    const [a, b] = [mock<File>(), mock<File>()];
    const [first, second] = [a, b].map((file) =>
      record((action) => {
        action(() => file.open()).label('open');
        action(() => file.close()).dependsOn('open');
      }),
    );
    a.open();
    a.close();
    first.verify();
    failureOf(() => second.verify());
    expect(violationOf(() => b.close())).toContain('blocked by "open"');
  });

  test('an action that reset has dropped blocks nothing', () => {
    const [a, b] = [mock<File>(), mock<File>()];
    record((action) => {
      action(() => a.open()).label('open');
      action(() => b.read())
        .thenReturn('data')
        .dependsOn('open');
    });
    reset(a);
    expect(b.read()).toBe('data');
  });
});

test.each(['before', 'after'])('an action with never() holds %s a wider one', (place) => {
  const repo = mock<Repo>();
  record((action) => {
    if (place === 'after') action(repo.get).anyTimes();
    action(() => repo.get(1)).never();
    action(repo.get).anyTimes();
  });
  repo.get(2);
  expect(violationOf(() => repo.get(1))).toContain('Forbidden call: repo.get(1)');
});
