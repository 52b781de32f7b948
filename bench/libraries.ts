// The same work, written the way each library's own manual has it.
import * as runner from '@jest/globals';
import { checkMocks, configure, mock, verify, when } from 'mockwright';
import sinon from 'sinon';
import * as strong from 'strong-mock';
import * as mockito from 'ts-mockito';

export interface Store {
  get(id: number): string;
  save(entry: string | object): void;
}

export interface Library {
  /** Makes a mock, stubs it twice by argument, lets `use` make five calls, verifies two, and ends the test. */
  typicalTest(use: (store: Store) => void): void;
  /** A mock whose `get(id)` answers `'found'` for each of the ids. */
  stubbed(ids: number[]): Store;
  /** Lets go of what the mocks have logged. */
  release?(): void;
}

const { expect } = runner;
export const isVitest = 'vi' in runner;
const builtIn = Reflect.get(runner, isVitest ? 'vi' : 'jest') as typeof runner.jest;
export const BUILT_IN = isVitest ? 'vi.fn' : 'jest.fn';

function stubTwice(): Store {
  const store = mock<Store>();
  when(() => store.get(1)).thenReturn('one');
  when(() => store.get(2)).thenReturn('two');
  return store;
}

const mockwright: Library = {
  typicalTest(use) {
    const store = stubTwice();
    use(store);
    verify(() => store.save('one'));
    verify(() => store.save('two'));
    checkMocks();
  },
  stubbed(ids) {
    const store = mock<Store>();
    for (const id of ids)
      when(() => store.get(id))
        .thenReturn('found')
        .anyTimes();
    return store;
  },
  release: checkMocks,
};

/** Other ways to write mockwright's typical test. */
export const variants: Record<string, Pick<Library, 'typicalTest'> & { around?(work: () => void): void }> = {
  'mockwright, locations off': {
    typicalTest: mockwright.typicalTest,
    around(work) {
      configure({ locations: false });
      work();
      configure({ locations: true });
    },
  },
  'mockwright, with expect': {
    typicalTest(use) {
      const store = stubTwice();
      use(store);
      expect(store).toHaveInvocation((s) => s.save('one'));
      expect(store).toHaveInvocation((s) => s.save('two'));
      checkMocks();
    },
  },
};

function expectSaved({ save }: Store) {
  expect(save).toHaveBeenCalledWith('one');
  expect(save).toHaveBeenCalledWith('two');
}

const functions: Library = {
  typicalTest(use) {
    const store = { get: builtIn.fn((id: number) => (id === 1 ? 'one' : 'two')), save: builtIn.fn() };
    use(store);
    expectSaved(store);
  },
  stubbed(ids) {
    const known = new Set(ids);
    return { get: builtIn.fn((id: number) => (known.has(id) ? 'found' : '')), save: builtIn.fn() };
  },
};

function extended({ mock }: typeof import('jest-mock-extended')): Library {
  return {
    typicalTest(use) {
      const store = mock<Store>();
      store.get.calledWith(1).mockReturnValue('one');
      store.get.calledWith(2).mockReturnValue('two');
      use(store);
      expectSaved(store);
    },
    stubbed(ids) {
      const store = mock<Store>();
      for (const id of ids) store.get.calledWith(id).mockReturnValue('found');
      return store;
    },
  };
}

const tsMockito: Library = {
  typicalTest(use) {
    const store = mockito.mock<Store>();
    mockito.when(store.get(1)).thenReturn('one');
    mockito.when(store.get(2)).thenReturn('two');
    use(mockito.instance(store));
    mockito.verify(store.save('one')).called();
    mockito.verify(store.save('two')).called();
  },
  stubbed(ids) {
    const store = mockito.mock<Store>();
    for (const id of ids) mockito.when(store.get(id)).thenReturn('found');
    return mockito.instance(store);
  },
};

const strongMock: Library = {
  // It has no verification after the fact, so the two calls are expected beforehand.
  typicalTest(use) {
    const store = strong.mock<Store>();
    strong
      .when(() => store.get(1))
      .thenReturn('one')
      .twice();
    strong.when(() => store.get(2)).thenReturn('two');
    strong.when(() => store.save('one')).thenReturn();
    strong.when(() => store.save('two')).thenReturn();
    use(store);
    strong.verify(store);
  },
  stubbed(ids) {
    const store = strong.mock<Store>();
    for (const id of ids)
      strong
        .when(() => store.get(id))
        .thenReturn('found')
        .anyTimes();
    return store;
  },
  release: strong.resetAll,
};

const sinonStubs: Library = {
  typicalTest(use) {
    const store = { get: sinon.stub(), save: sinon.stub() };
    store.get.withArgs(1).returns('one');
    store.get.withArgs(2).returns('two');
    use(store);
    sinon.assert.calledWith(store.save, 'one');
    sinon.assert.calledWith(store.save, 'two');
    sinon.restore();
  },
  stubbed(ids) {
    const store = { get: sinon.stub(), save: sinon.stub() };
    for (const id of ids) store.get.withArgs(id).returns('found');
    return store;
  },
  release: () => sinon.restore(),
};

export async function loadLibraries(): Promise<Record<string, Library>> {
  // jest-mock-extended does not load under Vitest, where its port stands in.
  const name = isVitest ? 'vitest-mock-extended' : 'jest-mock-extended';
  return {
    mockwright,
    [BUILT_IN]: { ...functions, release: () => builtIn.clearAllMocks() },
    'mock-extended': { ...extended(await import(name)), release: () => builtIn.clearAllMocks() },
    'ts-mockito': tsMockito,
    'strong-mock': strongMock,
    sinon: sinonStubs,
  };
}
