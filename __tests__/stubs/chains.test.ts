import { describe, expect, test } from '@jest/globals';
import {
  any,
  captor,
  mock,
  never,
  once,
  record,
  times,
  verify,
  verifyNoMoreInteractions,
  when,
} from 'mockwright';
import { failureOf, misuseOf, violationOf } from '../support/failures';
import type { Database, Query } from '../support/shop';

describe('one mock behind several calls', () => {
  function setUp() {
    const [db, query] = [mock<Database>(), mock<Query>()];
    when(db.table).thenReturn(query);
    return { db, query };
  }

  test('an end belongs to the call that last gave it', () => {
    const { db } = setUp();
    db.table('before');
    db.table('users').first();
    db.table('after');
    verify(() => db.table('users').first(), once());
    verify(() => db.table('before').first(), never());
    expect(failureOf(() => verify(() => db.table('after').first()))).toContain(
      'argument 1 of db.table: expected "after", received "users"',
    );
  });

  test('a captor gets only the starts that reached the end', () => {
    const { db } = setUp();
    const name = captor();
    db.table('a').first();
    db.table('b').count();
    verify(() => db.table(name.capture()).first());
    expect(name.values).toEqual(['a']);
  });

  test('a fluent mock keeps the order of its steps', () => {
    const query = mock<Query>({ fallback: (invocation) => invocation.mock });
    query.where('a').where('b').first();
    verify(() => query.where('a').where('b').first());
    verify(() => query.where('b').where('a').first(), never());
  });
});

describe('stubs', () => {
  test('a start that reaches no end is not captured, and not accounted for', () => {
    const [db, name] = [mock<Database>(), captor()];
    when(() => db.table(name.capture()).first()).thenReturn('row');
    db.table('a').first();
    db.table('b');
    expect(name.values).toEqual(['a']);
    expect(failureOf(() => verifyNoMoreInteractions(db))).toMatch(/1 interaction:\n {2}db.table\("b"\)/);
  });

  test('the whole chain falls through', () => {
    const [db, query] = [mock<Database>(), mock<Query>()];
    when(db.table).thenReturn(query);
    when(() => db.table('a').first())
      .thenReturn('row')
      .thenFallThrough();
    expect([db.table('a').first(), db.table('a')]).toEqual(['row', query]);
  });
});

describe('actions', () => {
  test('the start counts too', () => {
    const db = mock<Database>();
    record(() => db.table('a').first());
    db.table('a');
    expect(violationOf(() => db.table('a'))).toContain('Unexpected call: db.table("a")');
  });

  test('chains with one start may come in any order', () => {
    const db = mock<Database>();
    record(() => {
      db.table(any()).first();
      db.table('a').count();
    });
    db.table('a').count();
    db.table('b').first();
    expect(violationOf(() => db.table('a'))).toContain('Unexpected call');
  });

  test('the start is blocked too', () => {
    const db = mock<Database>();
    record((action) => {
      action(db.users.count).label('count');
      action(() => db.table('a').first()).dependsOn('count');
    });
    expect(violationOf(() => db.table('a'))).toContain('blocked by "count"');
  });
});

describe('a property on the way', () => {
  const setUp = () => [mock<{ query: Query }>(), mock<Query>(), mock<Query>()] as const;

  test('is followed after its stub is used up', () => {
    const [app, query] = setUp();
    when(() => app.query)
      .thenReturn(query)
      .once();
    app.query.first();
    failureOf(() => verify(() => app.query.first(), never()));
    verify(() => app.query.count(), never());
  });

  test('is followed to each mock that it gave', () => {
    const [app, first, second] = setUp();
    when(() => app.query)
      .thenReturn(first)
      .thenCall(() => second);
    app.query.first();
    app.query.first();
    verify(() => app.query.first(), times(2));
    app.query.count();
  });

  test('is followed when it has been assigned since', () => {
    const [app, first, second] = setUp();
    app.query = first;
    app.query.first();
    app.query = second;
    verify(() => app.query.first(), once());
  });

  test('is refused if it gave a real object', () => {
    const [app] = setUp();
    when(() => app.query).thenCall(() => ({ first: () => '' }) as Query);
    app.query.first();
    expect(misuseOf(() => verify(() => app.query.first(), never()))).toContain('real object');
  });
});
