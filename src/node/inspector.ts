import type { Runtime, Session } from 'node:inspector';
import { orNothing } from '../core/base/values.js';
import { FILLS_WEAK_MAP, ownClassOf, prototypesOf, sourceOf } from '../core/values/classes.js';
import type { State } from '../core/values/kind.js';
import type { Settlement } from '../core/values/platform-state.js';
import { builtin, nodeModule } from './node.js';

/**
 * The inspector knows objects only by its own ids. We learn the id of this one object, and pass values to the
 * inspector and back in its property.
 */
interface Exchange {
  value?: unknown;
}

interface Connection {
  session: Session;
  exchange: Exchange;
  exchangeId: string;
}

const GROUP = 'mockwright';
const KEY = Symbol.for('mockwright.inspector');

/** A session within the process opens no port, and answers at once. */
function postToSession<Result>(session: Session, method: string, parameters: object): Result {
  let answer: object | undefined;
  session.post(method, parameters, (error, result) => (answer = error ? undefined : result));
  if (!answer) throw new Error(`The inspector refused ${method}.`);
  return answer as Result;
}

/**
 * There is one connection for the process, kept on its real global object, since an inspector session is never
 * collected.
 */
function connect(): Connection {
  const realGlobal = nodeModule('vm').runInThisContext('globalThis') as { [KEY]?: Partial<Connection> };
  if (!realGlobal[KEY]) {
    const session = new (nodeModule('inspector').Session)();
    session.connect();
    // An object of the test's own realm would keep its whole sandbox alive.
    const connection = nodeModule('vm').runInThisContext('({ exchange: {} })') as Partial<Connection>;
    connection.session = session;
    Object.defineProperty(realGlobal, KEY, { value: connection });
    const expression = `globalThis[Symbol.for('${KEY.description}')].exchange`;
    connection.exchangeId = postToSession<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', {
      expression,
    }).result.objectId;
  }
  return realGlobal[KEY] as Connection;
}

type Kind = 'result' | 'privateProperties' | 'internalProperties';
type Properties = Partial<Record<Kind, Runtime.PropertyDescriptor[]>>;

/** Gives the values of the properties that `pick` finds, starting from the inspector's description of `value`. */
function read(
  { session, exchange, exchangeId }: Connection,
  value: object,
  pick: (
    own: Properties,
    propertiesOf: (remote: Runtime.RemoteObject | undefined) => Properties,
  ) => Properties[Kind],
): Map<string, unknown> {
  const onExchange = (functionDeclaration: string, args: Runtime.CallArgument[] = []): Runtime.RemoteObject =>
    postToSession<Runtime.CallFunctionOnReturnType>(session, 'Runtime.callFunctionOn', {
      objectId: exchangeId,
      functionDeclaration,
      arguments: args,
      objectGroup: GROUP,
    }).result;
  const propertiesOf = (remote: Runtime.RemoteObject | undefined): Properties =>
    remote
      ? postToSession(session, 'Runtime.getProperties', { objectId: remote.objectId, ownProperties: true })
      : {};
  try {
    exchange.value = value;
    const properties =
      pick(propertiesOf(onExchange('function () { return this.value; }')), propertiesOf) ?? [];
    const fields = properties.filter((field) => field.value);
    onExchange(
      'function (...values) { this.value = values; }',
      fields.map((field) => field.value!),
    );
    const found = new Map<string, unknown>();
    // A subclass may use a name again.
    fields.forEach(({ name }, index) =>
      found.set(found.has(name) ? `${name} ${index}` : name, (exchange.value as unknown[])[index]),
    );
    return found;
  } finally {
    exchange.value = undefined;
    postToSession(session, 'Runtime.releaseObjectGroup', { objectGroup: GROUP });
  }
}

let connection: Connection | undefined;

/** Gives nothing if Node was built without its inspector, or may not use it. */
function hiddenIn(value: object, pick: Parameters<typeof read>[2]): Map<string, unknown> | undefined {
  return builtin('vm') && orNothing(() => read((connection ??= connect()), value, pick));
}

const weakMaps = new WeakMap<object, [string, WeakMap<object, unknown>][]>();

/** The WeakMaps that a class's constructor fills. They are variables in the scopes around it. */
function weakMapsOf(prototype: object): [string, WeakMap<object, unknown>][] {
  const known = weakMaps.get(prototype);
  if (known) return known;
  const type = ownClassOf(prototype);
  const names = new Set([...sourceOf(type).matchAll(FILLS_WEAK_MAP)].map(([, own, passed]) => own ?? passed));
  const variables =
    type && names.size > 0
      ? hiddenIn(type, ({ internalProperties }, propertiesOf) =>
          propertiesOf(internalProperties?.find(({ name }) => name === '[[Scopes]]')?.value)
            .result?.filter(({ name, value }) => /^\d/.test(name) && value?.description !== 'Global')
            .flatMap((scope) => propertiesOf(scope.value).result ?? [])
            .filter(({ name, value }) => names.has(name) && value?.subtype === 'weakmap'),
        )
      : undefined;
  const found = [...(variables ?? [])] as [string, WeakMap<object, unknown>][];
  weakMaps.set(prototype, found);
  return found;
}

/** Native fields go by their `#name`, and compiled ones by the name of their WeakMap. */
export function privateFields(value: object): State | undefined {
  const prototypes = prototypesOf(value);
  const hasNative = prototypes.some((each) => sourceOf(ownClassOf(each)).includes('#'));
  const native = hasNative ? hiddenIn(value, (own) => own.privateProperties) : [];
  const compiled = prototypes.flatMap(weakMapsOf).filter(([, map]) => map.has(value));
  return (
    native &&
    Object.fromEntries([...native, ...compiled.map(([name, map]) => [name, map.get(value)] as const)])
  );
}

export function settlementOf(promise: object): Settlement | undefined {
  const hidden = hiddenIn(promise, (own) => own.internalProperties);
  const type = hidden?.get('[[PromiseState]]');
  return type === 'fulfilled' || type === 'rejected'
    ? { type, value: hidden?.get('[[PromiseResult]]') }
    : undefined;
}

/** Node may have been built without its inspector, and its permission model forbids using that. */
export function canInspect(): boolean {
  const process = builtin('process');
  return process?.features.inspector === true && !process.permission;
}
