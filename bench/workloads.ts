import type { Library, Store } from './libraries';
import { check, type Workload } from './measure';

function fiveCalls(store: Store): void {
  check(store.get(1) === 'one');
  store.save('one');
  check(store.get(2) === 'two');
  store.save('two');
  check(store.get(1) === 'one');
}

export function typicalTests(library: Partial<Library> & { around?(work: () => void): void }): Workload {
  const { typicalTest, release, around = (work) => work() } = library;
  return (amount) => ({
    run: () =>
      around(() => {
        for (let done = 0; done < amount; done++) typicalTest!(fiveCalls);
      }),
    release,
  });
}

/** Calls that are spread evenly over this many stubs. */
export function calls(library: Library, stubs: number): Workload {
  const ids = Array.from({ length: stubs }, (_, id) => id);
  return (amount) => {
    const store = library.stubbed(ids);
    return {
      run() {
        for (let done = 0; done < amount; done++) check(store.get((done * 7919) % stubs) === 'found');
      },
      release() {
        // The use keeps the mock alive until its memory has been measured.
        check(store.get(0) === 'found');
        library.release?.();
      },
    };
  };
}

/** Unstubbed calls, each with a new object. */
export function objectCalls(library: Library): Workload {
  return (amount) => {
    const store = library.stubbed([0]);
    return {
      run() {
        for (let id = 0; id < amount; id++) check(store.save({ id, name: 'Ada', isActive: true }) == null);
      },
      release: library.release,
    };
  };
}
