import { misuse } from '../errors.js';
import { noteUsedAsMember } from '../invocation/lookups.js';
import { isConfigured, read } from '../invocation/read.js';
import { needsStubMessage } from '../messages/misuse.js';
import { nameOf, shortName } from '../messages/names.js';
import { someLedger, type Ledger } from '../scope/ledger.js';
import { currentScope } from '../scope/scope.js';
import { CHAI_INSPECT, type AnyFunction, type Key } from '../values.js';
import { declaresData } from './defaults.js';
import { childOf, isProperty, type Member } from './member.js';
import { RUNNER_METHODS, RUNNER_VIEW } from './runner-view.js';

/** What a name gives as long as the test has not set it up. Using it is no interaction. */
export type BuiltIn = (member: Member) => unknown;

const absent: BuiltIn = () => undefined;

/** Names that `await`, runners, formatters and frameworks probe to find out what a value is. */
const PROBED = [
  ...[
    'then',
    'asymmetricMatch',
    '$$typeof',
    'nodeType',
    'tagName',
    'hasAttribute',
    '_isMockFunction',
    'calls',
  ],
  ...['onModuleInit', 'onApplicationBootstrap', 'onModuleDestroy'],
  ...['beforeApplicationShutdown', 'onApplicationShutdown'],
  ...['ngOnChanges', 'ngOnInit', 'ngDoCheck', 'ngOnDestroy'],
  ...['ngAfterContentInit', 'ngAfterContentChecked', 'ngAfterViewInit', 'ngAfterViewChecked'],
];

const isKnownMember = (ledger: Ledger): boolean => ledger.role === 'member';

function asText(member: Member): string {
  if (isProperty(member) && !someLedger(currentScope(), member, isKnownMember)) {
    throw misuse(needsStubMessage(member));
  }
  return shortName(member);
}

const texts = new WeakMap<Member, () => string>();

/** The same function each time, since some formatters compare `toString` with itself. */
function textOf(member: Member): () => string {
  if (!texts.has(member)) texts.set(member, () => asText(member));
  return texts.get(member)!;
}

/** Without this, Vitest's formatter would call a member named `inspect`. */
const inspectorOf: BuiltIn = (member) => (): string => shortName(member);

export function instancePrototypeOf(member: Member): object {
  return (member.instancePrototype ??= {});
}

function inherited(from: object, key: string): [Key, BuiltIn] {
  return [key, (): unknown => Reflect.get(from, key)];
}

const OF_OBJECTS = new Map<Key, BuiltIn>([
  ...PROBED.map((key): [Key, BuiltIn] => [key, absent]),
  ...['valueOf', 'hasOwnProperty', 'isPrototypeOf', 'propertyIsEnumerable'].map((key) =>
    inherited(Object.prototype, key),
  ),
  ['__proto__', (member): unknown => Object.getPrototypeOf(member.value)],
  ['constructor', (member): unknown => (member.parent ? undefined : member.mock.mockedClass) ?? Object],
  ['toString', textOf],
  ['toLocaleString', textOf],
  ['toJSON', (member): unknown => (isProperty(member) ? undefined : textOf(member))],
]);

const OF_FUNCTIONS = new Map<Key, BuiltIn>([
  ...OF_OBJECTS,
  ...RUNNER_VIEW,
  ...RUNNER_METHODS,
  inherited(Function.prototype, 'call'),
  inherited(Function.prototype, 'apply'),
  ['bind', bindOf],
  // Node's EventEmitter takes it for the function that a listener wraps.
  ['listener', absent],
  ['constructor', (): unknown => Function],
  ['name', (member): string => (isProperty(member) ? String(member.key) : nameOf(member))],
  ['length', (member): number => (member.original?.value as AnyFunction | undefined)?.length ?? 0],
  ['prototype', instancePrototypeOf],
]);

/** RxJS takes a callback with `next` for an observer. A member keeps that name, since it may be an iterator. */
const OF_FUNCTION_MOCKS = new Map<Key, BuiltIn>([...OF_FUNCTIONS, ['next', absent]]);

function builtInsOf({ value, parent }: Member): Map<Key, BuiltIn> {
  if (typeof value !== 'function') return OF_OBJECTS;
  return parent ? OF_FUNCTIONS : OF_FUNCTION_MOCKS;
}

function bindOf(member: Member): unknown {
  noteUsedAsMember(currentScope(), member);
  return Reflect.get(Function.prototype, 'bind');
}

export function builtInFor(member: Member, key: Key): BuiltIn | undefined {
  if (typeof key === 'symbol') return key === CHAI_INSPECT ? inspectorOf : absent;
  const builtIn = builtInsOf(member).get(key);
  if (builtIn) return declaresData(member, key) ? undefined : builtIn;
  return key[0] === '@' && key[1] === '@' ? absent : undefined;
}

/**
 * While a callback describes interactions, every name is a member so that it can be stubbed. The
 * exceptions are a conversion to text, and the `.call` and `.apply` that compilers write for
 * `m.save?.(x)` and `m.save(...xs)`, which are told from members by their first argument.
 */
export function describingBuiltIn(member: Member, key: Key): unknown {
  if (key === Symbol.toPrimitive && !isConfigured(member, key)) return textOf(member);
  if (typeof member.value !== 'function' || (key !== 'call' && key !== 'apply')) return undefined;
  return function forward(...args: unknown[]): unknown {
    const isCompiled = args.length > 0 && args[0] === member.parent?.value;
    const callee = isCompiled
      ? Reflect.get(Function.prototype, key)
      : read(childOf(member, key), member.value, forward);
    return Reflect.apply(callee as AnyFunction, member.value, args) as unknown;
  };
}
