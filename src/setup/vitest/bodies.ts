// From 4.1 on, Vitest has no way to wrap a test's body once the test is declared. So each is wrapped as a suite's
// collector takes it (`createSuiteCollector` in packages/runner/src/suite.ts).
import { type AnyFunction, shared } from '../common/entry.js';
import { fromVitest } from './handover.js';
import { type Collector, currentTask } from './internals.js';

const adopted = shared('vitest collectors', () => new WeakSet<object>());

/** Vitest reads a body's source text to learn which fixtures it needs, so the wrapper must show the same text. */
function wrapBody(body: AnyFunction): AnyFunction {
  return new Proxy<AnyFunction>(body, {
    get: (target, key): unknown =>
      key === 'toString' ? (): string => body.toString() : Reflect.get(target, key),
    // As a getter, the trap adds no frame to the stacks of a file that uses no mocks.
    get apply(): AnyFunction {
      const { entry } = fromVitest;
      const onReturn = entry?.listener?.beginBody();
      if (entry && !onReturn) entry.lastBegun = currentTask();
      if (!onReturn) return Reflect.apply;
      return (target: AnyFunction, receiver: unknown, args: unknown[]): unknown => {
        const result: unknown = Reflect.apply(target, receiver, args);
        onReturn(result);
        return result;
      };
    },
  });
}

export function wrapBodies(collector: Collector): void {
  const { test, tasks } = collector;
  if (!test || adopted.has(collector)) return;
  adopted.add(collector);
  function declare(this: unknown, name: unknown, ...rest: unknown[]): unknown {
    const wrapped = rest.map((each) => (typeof each === 'function' ? wrapBody(each as AnyFunction) : each));
    return test?.fn.call(this, name, ...wrapped);
  }
  collector.test = Object.create(test, { fn: { value: declare } }) as typeof test;
  // The collector of a `describe` is added here before its body runs.
  Object.defineProperty(tasks, 'push', {
    value(...added: Collector[]): number {
      added.forEach(wrapBodies);
      return Array.prototype.push.apply(tasks, added);
    },
  });
}
