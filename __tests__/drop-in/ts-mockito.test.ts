import { describe, expect, test } from '@jest/globals';
import * as native from 'mockwright';
import {
  anyNumber,
  anything,
  capture,
  deepEqual,
  instance,
  match,
  mock,
  reset,
  spy,
  verify,
  when,
} from 'mockwright/ts-mockito';
import { endFailure, failureOf, misuseOf, violationOf } from '../support/failures';
import { ada, bo, type Config, type Repo } from '../support/shop';
import { tools } from '../support/runner';

class Mailer {
  host = 'real';
  get port() {
    return 25;
  }
  async send(to: string) {
    return `sent to ${to}`;
  }
  onModuleInit() {}
}

test('what has no stub gives null, and no stub needs a use', () => {
  const mailer = mock(Mailer);
  when(mailer.send('bo')).thenResolve('unused');
  const { host, port } = instance(mailer);
  expect([host, port, instance(mailer).send('ada'), instance(mock<Repo>()).get(1)]).toEqual([
    null,
    null,
    null,
    null,
  ]);
});

test('both sides can be awaited and passed around, and equal only themselves', async () => {
  const repo = mock<Repo>();
  expect(await repo).toBe(repo);
  expect(await instance(repo)).toBe(instance(repo));
  for (const other of [repo, instance(mock<Repo>()), {}]) expect(instance(repo)).not.toEqual(other);
  // @ts-expect-error -- suites write it, and it works
  when(await repo.load(1)).thenResolve(ada);
  expect(await instance(repo).load(1)).toBe(ada);
  expect(repo).toHaveInvocation('load', [1]);
});

test('it tolerates an instance for a class, and a real object for a mock', () => {
  expect(instance(mock<Mailer>(new Mailer())).host).toBeNull();
  expect(instance(new Mailer())).toBeUndefined();
});

test('a name that frameworks probe is an ordinary method', () => {
  for (const mailer of [mock(Mailer), mock<Mailer>()]) {
    verify(mailer.onModuleInit()).never();
    instance(mailer).onModuleInit();
    verify(mailer.onModuleInit()).once();
  }
});

test('a spread keeps the methods, and the runner can spy on one', () => {
  const mailer = mock(Mailer);
  // @ts-expect-error -- the type of a spread lacks methods
  void { ...instance(mailer) }.send('ada');
  verify(mailer.send('ada')).once();
  tools.spyOn(instance(mailer), 'send').mockReturnValue('spied' as never);
  expect(instance(mailer).send('bo')).toBe('spied');
});

test('arguments are judged as they are now', () => {
  const repo = mock<Repo>();
  const user = { ...ada };
  instance(repo).save(user);
  user.name = 'Bo';
  verify(repo.save(deepEqual({ id: 1, name: 'Bo' }))).once();
  verify(repo.save(deepEqual(ada))).never();
  expect(capture(repo.save).last()[0]).toBe(user);
});

test('match passes over what is no string', () => {
  const repo = mock<Repo>();
  when(repo.put(match(/^a/))).thenReturn('hit');
  expect(['ab', 'ba', null].map((each) => instance(repo).put(each))).toEqual(['hit', null, null]);
});

test("the runner's clearAllMocks leaves it alone, and verify is no assertion", () => {
  expect.assertions(0);
  const repo = mock<Repo>();
  instance(repo).count();
  tools.clearAllMocks();
  verify(repo.count()).once();
});

describe('reports', () => {
  test('a failed verify throws ours, with the lines', () => {
    const repo = mock<Repo>();
    instance(repo).get(2);
    expect(failureOf(() => verify(repo.get(1)).once())).toContain(
      'Closest call: repo.get(2)\n  at ts-mockito.test.ts:N\n  argument 1: expected 1, received 2',
    );
  });

  test('they explain identity, arity and order', () => {
    const repo = mock<Repo>();
    instance(repo).save({ ...ada });
    instance(repo).find('Ada', undefined);
    expect(failureOf(() => verify(repo.save(ada)).called())).toContain('compares objects by identity');
    expect(failureOf(() => verify(repo.find('Ada')).called())).toContain('argument 2: expected none');
    expect(
      failureOf(() => verify(repo.save(anything())).calledAfter(repo.find(anything(), anything()))),
    ).toContain('came in this order');
  });

  test('a check of what is no description is refused', () => {
    const repo = mock<Repo>();
    expect(misuseOf(() => verify(instance(repo).count()).never())).toContain('verify() takes a call');
    expect(misuseOf(() => verify(repo.count).never())).toContain('verify() takes a call');
    expect(misuseOf(() => when(instance(repo).count()).thenReturn(1))).toContain('when() takes a call');
    expect(misuseOf(() => capture(() => 1))).toContain('capture() takes a method');
    expect(misuseOf(() => reset({}))).toContain('reset() takes');
  });
});

describe('spies', () => {
  test('fields stay plain until they are named', () => {
    const real = new Mailer();
    const mailer = spy(real);
    expect(Object.getOwnPropertyDescriptor(real, 'host')).toHaveProperty('value');
    when(mailer.host).thenReturn('stubbed');
    expect(real.host).toBe('stubbed');
    reset(mailer);
    expect({ ...real }).toEqual({ host: 'real' });
  });

  test('one that has ended cannot pass a check', () => {
    const mailer = spy(new Mailer());
    native.checkMocks();
    expect(misuseOf(() => verify(mailer.send('ada')).never())).toContain('ended with the test');
  });
});

describe('the native API', () => {
  test.each([
    ['the mock', (repo) => repo],
    ['the instance', instance],
  ])('works on %s', (_side, sideOf) => {
    const repo = mock<Repo>();
    const side = sideOf(repo);
    when(repo.get(anyNumber())).thenReturn(bo);
    native.when(() => side.get(1)).thenReturn(ada);
    expect([1, 2].map((id) => instance(repo).get(id))).toEqual([ada, bo]);
    native.verify(() => side.get(anyNumber()), native.times(2));
    native.verify(side.get, native.times(2));
    expect(side).toHaveInvocation((r) => r.get(2));
    expect(side).not.toHaveInvocation((r) => r.get(3));
    expect(side).toHaveNoMoreInvocations();
  });

  test('stubs properties and paths', () => {
    const config = mock<Config>();
    native.when(() => config.port).thenReturn(80);
    native.when(() => config.database.connect()).thenReturn(true);
    expect([instance(config).port, instance(config).database.connect()]).toEqual([80, true]);
  });

  test('configure makes them stricter', () => {
    native.configure({ lenient: false, strict: true });
    const repo = mock<Repo>();
    native.configure({ lenient: true, strict: false });
    expect(violationOf(() => instance(repo).count())).toContain('Unexpected call');
    when(repo.get(1)).thenReturn(ada);
    expect(endFailure()).toContain('Stub never used: repo.get(1)\n  declared at ts-mockito.test.ts:N');
  });
});
