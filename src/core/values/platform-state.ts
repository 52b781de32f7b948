// Reads what the platform's objects keep where a walk over their properties does not find it.

import { shared } from '../base/shared.js';
import { realJson } from '../base/unspied.js';
import {
  type AnyFunction,
  bytesOf,
  findDescriptor,
  getOrCreate,
  isObject,
  orNothing,
  tagOf,
} from '../base/values.js';
import { type ClassInfo, classInfoOf, isBuiltInPrototype, ownClassOf, prototypesOf } from './classes.js';
import type { State } from './kind.js';

/** What Node's inspector can tell. `src/platform.ts` supplies it. */
interface Inspector {
  /** False in a browser, where the other two give nothing. */
  canInspect(): boolean;
  privateFieldsOf(value: object): State | undefined;
  /** How a promise has settled, found without handling it. Gives nothing while it is pending. */
  settlementOf(promise: object): Settlement | undefined;
}

export interface Settlement {
  type: 'fulfilled' | 'rejected';
  value: unknown;
}

export const inspector = shared('inspector', () => ({}) as Inspector);

/** A stream can be read only once, and these times are set by the clock. */
const PASSED_OVER = ['body', 'lastModified', 'lastModifiedDate', 'timeStamp'];
const A_MINUTE = 60_000;

const getterNames = new WeakMap<ClassInfo, string[]>();

/** What the getters of its built-in classes give. Those of a subclass are the user's code, and do not run. */
export function stateFromGetters(value: object): State {
  const isBuiltIn = ([key, { get }]: [string, { get?: unknown }]): boolean =>
    get !== undefined && get === findDescriptor(value, key)?.get && !PASSED_OVER.includes(key);
  const names = getOrCreate(getterNames, classInfoOf(value), () =>
    prototypesOf(value)
      .filter(isBuiltInPrototype)
      .flatMap((prototype) => Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(isBuiltIn))
      .map(([key]) => key),
  );
  const state: Record<string, unknown> = {};
  // A getter throws if the object has no such state at the moment.
  for (const key of names) orNothing((): unknown => (state[key] = Reflect.get(value, key)));
  return state;
}

/** The built-in class of a value, from the value's own realm. */
export function builtInClassOf(value: object): new (...args: unknown[]) => object {
  return ownClassOf(prototypesOf(value).find(isBuiltInPrototype)!) as never;
}

/** A `File` that was given no time has that of its making, by a clock that fake timers may or may not replace. */
export function stateOfBlob(blob: object): State {
  const { name, lastModified, size, type } = blob as Partial<File>;
  const file = prototypesOf(blob)
    .map(ownClassOf)
    .findLast((each) => each?.name === 'File') as typeof File | undefined;
  if (!file || lastModified === undefined) return { size, type };
  const isNew = Math.abs(new file([], '').lastModified - lastModified) < A_MINUTE;
  return { name, lastModified: isNew ? 'now' : lastModified, size, type };
}

interface BlobHandle {
  getReader(): { pull(take: (status: number, chunk: ArrayBuffer | undefined) => void): void };
}

/** Node's reader answers at once for a Blob that lies in memory (lib/internal/blob.js). Status 0 is the end. */
function pullAll(handle: BlobHandle, size: number): Uint8Array | undefined {
  const [reader, bytes] = [handle.getReader(), new Uint8Array(size)];
  let [filled, hasMore] = [0, true];
  while (hasMore) {
    hasMore = false;
    reader.pull((status, chunk) => {
      if (chunk) bytes.set(new Uint8Array(chunk), filled);
      filled += chunk?.byteLength ?? 0;
      hasMore = status > 0;
    });
  }
  return filled === size ? bytes : undefined;
}

/** No public method gives a Blob's bytes at once. Node, jsdom and happy-dom each keep them under a symbol, or one step further in. */
export function bytesOfBlob(blob: object): Uint8Array | undefined {
  const { size } = blob as Blob;
  const hidden = Object.getOwnPropertySymbols(blob)
    .map((key): unknown => Reflect.get(blob, key))
    .filter(isObject);
  const handle = hidden.find((each): each is BlobHandle => 'getReader' in each);
  if (handle || size === 0) return handle ? pullAll(handle, size) : new Uint8Array();
  const held = hidden.flatMap((each) => (bytesOf(each) ? [each] : (Object.values(each) as unknown[])));
  return held.map(bytesOf).find((bytes) => bytes?.length === size);
}

/** What the body of a request or response was made from. Where that is out of sight, the stream stands for it. */
function bodyOf(message: object): unknown {
  const { body } = message as { body?: unknown };
  if (!body) return body;
  const holdsBody = (each: unknown): each is { body: { source?: unknown } | null } =>
    isObject(each) && 'body' in each;
  const holder =
    Object.getOwnPropertySymbols(message)
      .map((key): unknown => Reflect.get(message, key))
      .find(holdsBody) ?? Object.values(inspector.privateFieldsOf(message) ?? {}).find(holdsBody);
  return holder?.body?.source ?? body;
}

export function stateOfMessage(message: object): State {
  const { headers, ...state } = stateFromGetters(message);
  const body = bodyOf(message);
  // Each request with a form gets a random boundary.
  const settled = (text: string): string =>
    tagOf(body) === 'FormData' ? text.replace(/; boundary=.*/, '') : text;
  const fields = [...(headers as Map<string, string>).keys()].map((name) => [
    `headers.get(${realJson.stringify(name)})`,
    settled((headers as Headers).get(name) ?? ''),
  ]);
  return { url: state.url, ...(Object.fromEntries(fields) as State), body, ...state };
}

/** Not every kind of key can be exported as JSON, but each can as DER. */
export function stateOfKey(key: object): State {
  const { type } = key as { type: string };
  const options = type === 'secret' ? {} : { format: 'der', type: type === 'public' ? 'spki' : 'pkcs8' };
  return { type, key: (key as { export: AnyFunction }).export(options) };
}
