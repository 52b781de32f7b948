import type { Key } from '../base/values.js';
import { prototypesOf } from '../values/classes.js';
import { backingOf } from './backing.js';
import { hasStubWithin, someMemberState } from './member-states.js';
import { isProperty, type Member } from './member.js';
import { platform } from './platform.js';
import { currentScope } from './state.js';

/** The kinds of value on which a name is reserved. Each kind includes the kinds after it. */
type ReservedOn = 'any' | 'functions' | 'known functions' | 'function mocks';

export const NEST_HOOKS = [
  'onModuleInit',
  'onApplicationBootstrap',
  'onModuleDestroy',
  'beforeApplicationShutdown',
  'onApplicationShutdown',
];

/**
 * Names that are used on a value without regard to its type: by the language, or by a tool that
 * probes what the value is. They are not members until the test sets them up.
 */
const RESERVED: { by: string; on: ReservedOn; names: string }[] = [
  { by: 'the language', on: 'any', names: 'constructor __proto__ toString toLocaleString toJSON valueOf' },
  { by: 'the language', on: 'any', names: 'hasOwnProperty isPrototypeOf propertyIsEnumerable' },
  { by: 'the language', on: 'functions', names: 'apply bind call length name prototype' },
  {
    by: "NestJS's scanner of methods",
    on: 'any',
    names: '__defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__',
  },
  { by: 'await', on: 'any', names: 'then' },
  { by: 'equality', on: 'any', names: 'asymmetricMatch $$typeof' },
  { by: 'formatters of DOM nodes', on: 'any', names: 'nodeType tagName hasAttribute' },
  { by: "the runners' spy matchers", on: 'any', names: '_isMockFunction calls' },
  { by: 'NestJS', on: 'any', names: NEST_HOOKS.join(' ') },
  { by: 'Angular', on: 'any', names: 'ngOnChanges ngOnInit ngDoCheck ngOnDestroy' },
  { by: 'Angular', on: 'any', names: 'ngAfterContentInit ngAfterContentChecked' },
  { by: 'Angular', on: 'any', names: 'ngAfterViewInit ngAfterViewChecked' },
  { by: "Node's EventEmitter", on: 'functions', names: 'listener' },
  {
    by: 'React',
    on: 'functions',
    names: 'contextType contextTypes childContextTypes defaultProps propTypes PropTypes',
  },
  {
    by: 'React',
    on: 'functions',
    names: 'getDefaultProps getDerivedStateFromProps getDerivedStateFromError',
  },
  // Any member looks like a function, but `session.user.displayName` is data.
  { by: 'React', on: 'known functions', names: 'displayName' },
  // `next` is reserved on a `mockFn` only. A member keeps the name, since the member may be an iterator.
  { by: 'RxJS, to tell an observer', on: 'function mocks', names: 'next' },
  { by: "MobX, to tell a decorator's context", on: 'function mocks', names: 'kind' },
];

/** Whether the name is a mark by which Immutable, Ramda, Vue, MobX or lodash knows its own objects. */
export function isFrameworkMark(key: Key): boolean {
  return (
    typeof key === 'string' &&
    /^(?:@@|fantasy-land\/|__v_|isMob[xX]|__(?:ob|wrapped)__$|_{1,2}isVue$)/.test(key)
  );
}

const RESERVED_ON = new Map<string, ReservedOn>(
  RESERVED.flatMap(({ on, names }) => names.split(' ').map((name) => [name, on] as const)),
);

const OF_REACT = new Set<Key>(RESERVED.flatMap(({ by, names }) => (by === 'React' ? names.split(' ') : [])));

/** React reads `displayName` before it calls a component. A module exports one by default, or under a capital letter. */
function isLikeComponent(member: Member): boolean {
  const isImported = backingOf(member).isImported?.(member) === true;
  return member.isComponent || (isImported && /^(?:[A-Z]|default$)/.test(String(member.key)));
}

/** Angular's `inject` reads the `name` of every value that it provides. That read is not a use of the mock. */
export function isProbedName(member: Member): boolean {
  return member.key === 'name' && member.depth === 1 && !backingOf(member).isImported?.(member);
}

/** Whether the member's own name is reserved on its holder. */
export function hasReservedName(member: Member): boolean {
  return isProperty(member) && isReserved(member.parent, member.key);
}

function isAmong(reservedOn: ReservedOn, member: Member): boolean {
  const isStubbedAsFunction = (): boolean =>
    someMemberState(currentScope(), member, ({ calls }) => calls !== undefined);
  if (!member.parent) return backingOf(member).isSurelyFunction || isStubbedAsFunction();
  return (
    reservedOn === 'functions' ||
    (reservedOn === 'known functions' && (isLikeComponent(member) || isStubbedAsFunction()))
  );
}

/** Node 20 and the compilers' polyfills each have their own symbols for `dispose` and `asyncDispose`. */
const DISPOSER = /^(?:Symbol|nodejs)\.(?:dispose|asyncDispose)$/;

function isDisposer(key: Key): boolean {
  return typeof key === 'symbol' && DISPOSER.test(key.description ?? '');
}

/**
 * Whether the mock has this disposer. By default it has both, so that `using` works. But `await using` prefers the
 * async one, so a mock whose class or stubs have only one must lack the other.
 */
function disposesBy({ mock, parent, children }: Member, key: symbol): boolean {
  const prototype = parent ? undefined : (mock.mockedClass?.prototype as object | undefined);
  const declared = prototype
    ? [prototype, ...prototypesOf(prototype)].flatMap(Object.getOwnPropertySymbols)
    : [];
  const stubbed = [...(children?.values() ?? [])].filter(
    (child) => isDisposer(child.key) && hasStubWithin(currentScope(), child),
  );
  const known = [...declared.filter(isDisposer), ...stubbed.map((child) => child.key)];
  return known.length === 0 || known.includes(key);
}

export function isReserved(member: Member, key: Key): boolean {
  // A deep mock needs no list: all that its type lacks is absent.
  const isDeclared = member.mock.typing.hasMember(member, key);
  // The type of a component declares what React probes, and those reads are not a use of it.
  const isProbedByReact =
    isDeclared &&
    typeof member.value === 'function' &&
    (key === '$$typeof' || (OF_REACT.has(key) && member.mock.typing.isOptional(member, key)));
  if (isDeclared !== undefined) return !isDeclared || isProbedByReact === true;
  if (typeof key === 'symbol') return !(isDisposer(key) && disposesBy(member, key));
  if (isFrameworkMark(key)) return true;
  const reservedOn = RESERVED_ON.get(key);
  return (
    reservedOn === 'any' ||
    (typeof member.value === 'function' &&
      (reservedOn ? isAmong(reservedOn, member) : platform().runnerMockApi.all.has(key)))
  );
}
