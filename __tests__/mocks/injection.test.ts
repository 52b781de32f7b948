import { describe, expect, test } from '@jest/globals';
import { Inject, Injectable } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { mock, verifyNoInteractions, when, withMocks } from 'mockwright';

describe('injection', () => {
  class Store {
    count(): number {
      throw new Error('real code ran');
    }
    onModuleInit(): void {
      throw new Error('real code ran');
    }
  }
  class Report {
    constructor(readonly store: Store) {}
  }
  // What the decorators would do, written out so that no compiler setting is needed.
  Inject(Store)(Report, undefined, 0);
  Injectable()(Report);

  async function startAndClose(store) {
    const module = await Test.createTestingModule({
      providers: [Report, { provide: Store, useValue: store }],
    }).compile();
    await module.init();
    const injected = module.get(Report).store;
    await module.close();
    return injected;
  }

  test.each([
    ['an interface', () => mock<Store>({ strict: true })],
    ['a class', () => mock(Store, { strict: true })],
  ])('NestJS injects the same strict mock of %s, and calls no hook', async (_name, create) => {
    const store = create();
    expect(await startAndClose(store)).toBe(store);
    verifyNoInteractions(store);
  });

  test.each([() => mock<Store>({ strict: true }), () => mock(Store, { strict: true })])(
    'an explorer can read metadata from each method',
    (create) => {
      const store = create();
      const names = new MetadataScanner().getAllMethodNames(Object.getPrototypeOf(store));
      expect(names.map((name) => Reflect.getMetadata('key', store[name]))).toEqual(
        names.map(() => undefined),
      );
      verifyNoInteractions(store);
    },
  );

  test('NestJS calls a hook that is stubbed', async () => {
    const store = mock(Store);
    when(() => store.onModuleInit()).once();
    await startAndClose(store);
    expect(store).toHaveMetExpectations();
  });

  test("Angular's hooks look absent unless they are stubbed", () => {
    const service = mock<{ ngOnInit(): void; ngOnDestroy(): void }>({ strict: true });
    when(() => service.ngOnInit()).anyTimes();
    expect([typeof service.ngOnInit, typeof service.ngOnDestroy]).toEqual(['function', 'undefined']);
  });
});

test('withMocks finds the constructor behind regular expressions and templates', () => {
  class Parser {
    quote(text) {
      if (text) return /['"({]/.test(text);
      return `${`}${'('}`}`;
    }
    constructor(
      readonly source = /\)/,
      readonly sink = { a: 1, b: 2 },
    ) {}
  }
  expect(withMocks(Parser).slice(1).map(String)).toEqual(['[mock source]', '[mock sink]']);
});
