// A test may spy on `JSON.parse` or `path.resolve`. The library's own work must neither show in such a spy nor get
// its answers, and that includes the runner's work of reading a source map for us.
import { shared } from './shared.js';

interface Property {
  holder: object;
  key: string;
  descriptor: PropertyDescriptor | undefined;
}

function propertyOf(holder: object, key: string): Property {
  return { holder, key, descriptor: Object.getOwnPropertyDescriptor(holder, key) };
}

function put({ holder, key, descriptor }: Property): void {
  if (descriptor) Reflect.defineProperty(holder, key, descriptor);
  else Reflect.deleteProperty(holder, key);
}

/** The setup entry loads this before any test code runs. */
const originals = shared('original functions', () => ({
  properties: [propertyOf(JSON, 'parse'), propertyOf(JSON, 'stringify')],
  json: { parse: JSON.parse, stringify: JSON.stringify },
}));

export const realJson = originals.json;

/** Remembers these properties as they are now, for `despiteSpies`. */
export function keepOriginals(holder: object, keys: string[]): void {
  originals.properties.push(...keys.map((key) => propertyOf(holder, key)));
}

/** Runs work with the original functions back in their places. */
export function despiteSpies<T>(work: () => T): T {
  const spied: Property[] = [];
  for (const original of originals.properties) {
    const now = propertyOf(original.holder, original.key);
    if (now.descriptor?.value === original.descriptor?.value) continue;
    spied.unshift(now);
    put(original);
  }
  try {
    return work();
  } finally {
    spied.forEach(put);
  }
}
