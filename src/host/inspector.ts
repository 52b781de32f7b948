import type { Runtime, Session } from 'node:inspector';
import type { Settlement } from '../core/model/invocation.js';
import type { State } from '../core/values/kind.js';
import { builtin } from './node.js';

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
  const realGlobal = builtin('vm')!.runInThisContext('globalThis') as { [KEY]?: Partial<Connection> };
  if (!realGlobal[KEY]) {
    const session = new (builtin('inspector')!.Session)();
    session.connect();
    // An object of the test's own realm would keep its whole sandbox alive.
    const connection = builtin('vm')!.runInThisContext('({ exchange: {} })') as Partial<Connection>;
    connection.session = session;
    Object.defineProperty(realGlobal, KEY, { value: connection });
    const expression = `globalThis[Symbol.for('${KEY.description}')].exchange`;
    connection.exchangeId = postToSession<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', {
      expression,
    }).result.objectId;
  }
  return realGlobal[KEY] as Connection;
}

type Hidden = 'privateProperties' | 'internalProperties';

function readHidden(
  { session, exchange, exchangeId }: Connection,
  value: object,
  kind: Hidden,
): Map<string, unknown> {
  const onExchange = (functionDeclaration: string, args: Runtime.CallArgument[] = []): Runtime.RemoteObject =>
    postToSession<Runtime.CallFunctionOnReturnType>(session, 'Runtime.callFunctionOn', {
      objectId: exchangeId,
      functionDeclaration,
      arguments: args,
      objectGroup: GROUP,
    }).result;
  try {
    exchange.value = value;
    const { objectId } = onExchange('function () { return this.value; }');
    const { [kind]: properties = [] } = postToSession<Partial<Record<Hidden, Runtime.PropertyDescriptor[]>>>(
      session,
      'Runtime.getProperties',
      { objectId, ownProperties: true },
    );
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

let connection: Connection | null | undefined;

function hiddenIn(value: object, kind: Hidden): Map<string, unknown> | undefined {
  try {
    connection ??= builtin('vm') ? connect() : null;
    return connection ? readHidden(connection, value, kind) : undefined;
  } catch {
    // Node was built without its inspector, or may not use it.
    return undefined;
  }
}

export function privateFields(value: object): State | undefined {
  const fields = hiddenIn(value, 'privateProperties');
  return fields && Object.fromEntries(fields);
}

export function settlementOf(promise: object): Settlement | undefined {
  const hidden = hiddenIn(promise, 'internalProperties');
  const type = hidden?.get('[[PromiseState]]');
  return type === 'fulfilled' || type === 'rejected'
    ? { type, value: hidden!.get('[[PromiseResult]]') }
    : undefined;
}

let isInspectable: boolean | undefined;

export function canInspect(): boolean {
  return (isInspectable ??= settlementOf(Promise.resolve()) !== undefined);
}
