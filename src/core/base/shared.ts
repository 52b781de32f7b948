// Raise the number whenever the shape of a shared value changes, so that two versions of the library never share
// one.
const KEY = Symbol.for('mockwright.state.4');

function createStore(): Map<string, unknown> {
  const created = new Map<string, unknown>();
  Object.defineProperty(globalThis, KEY, { value: created, configurable: true });
  return created;
}

const store = (globalThis as { [KEY]?: Map<string, unknown> })[KEY] ?? createStore();

/**
 * Mutable state, kept on the global object because a test file often holds several copies of this
 * code: one per entry, per module format and per module reset. For the same reason nothing relies
 * on `instanceof` or `#private` fields of our own classes, unless it gets there through a shared value.
 */
export function shared<T extends object>(name: string, create: () => T): T {
  if (!store.has(name)) store.set(name, create());
  return store.get(name) as T;
}
