import { prototypesOf } from '../base/classes.js';
import type { Key } from '../base/values.js';
import { declares, objectTypeOf } from './deep-type.js';
import { declaresData } from './defaults.js';
import { stubsWithin } from './ledger.js';
import { someLedger } from './ledgers.js';
import type { Member } from './member.js';
import { currentScope, platform } from './state.js';

/** Which values a name is reserved on. Each includes those after it. */
type Bearers = 'any' | 'functions' | 'known functions' | 'function mocks';

/**
 * Names that are used on a value without regard to its type: by the language, or by a tool that
 * probes what the value is. They are no members until the test sets them up.
 */
const RESERVED: { by: string; on: Bearers; names: string }[] = [
  { by: 'the language', on: 'any', names: 'constructor __proto__ toString toLocaleString toJSON valueOf' },
  { by: 'the language', on: 'any', names: 'hasOwnProperty isPrototypeOf propertyIsEnumerable' },
  { by: 'the language', on: 'functions', names: 'apply bind call length name prototype' },
  { by: 'await', on: 'any', names: 'then' },
  { by: 'equality', on: 'any', names: 'asymmetricMatch $$typeof' },
  { by: 'formatters of DOM nodes', on: 'any', names: 'nodeType tagName hasAttribute' },
  { by: "the runners' spy matchers", on: 'any', names: '_isMockFunction calls' },
  { by: 'NestJS', on: 'any', names: 'onModuleInit onApplicationBootstrap onModuleDestroy' },
  { by: 'NestJS', on: 'any', names: 'beforeApplicationShutdown onApplicationShutdown' },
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
  // A member keeps this name, since it may be an iterator.
  { by: 'RxJS, to tell an observer', on: 'function mocks', names: 'next' },
];

const BEARERS = new Map<string, Bearers>(
  RESERVED.flatMap(({ on, names }) => names.split(' ').map((name) => [name, on] as const)),
);

function isAmong(bearers: Bearers, member: Member): boolean {
  const isStubbedAsFunction = (): boolean =>
    someLedger(currentScope(), member, ({ calls }) => calls !== undefined);
  if (!member.parent) return !member.mock.isParameter || isStubbedAsFunction();
  return bearers === 'functions' || (bearers === 'known functions' && isStubbedAsFunction());
}

/** Node 20 and the compilers' polyfills have symbols of their own for these. */
const DISPOSER = /^(?:Symbol|nodejs)\.(?:dispose|asyncDispose)$/;

function isDisposer(key: Key): boolean {
  return typeof key === 'symbol' && DISPOSER.test(key.description ?? '');
}

/** `using` needs one. `await using` prefers the async one, so a mock that is known to have either lacks the other. */
function disposesBy({ mock, parent, children }: Member, key: symbol): boolean {
  const prototype = parent ? undefined : (mock.mockedClass?.prototype as object | undefined);
  const declared = prototype
    ? [prototype, ...prototypesOf(prototype)].flatMap(Object.getOwnPropertySymbols)
    : [];
  const stubbed = [...(children?.values() ?? [])].filter(
    (child) => isDisposer(child.key) && someLedger(currentScope(), child, stubsWithin),
  );
  const known = [...declared.filter(isDisposer), ...stubbed.map((child) => child.key)];
  return known.length === 0 || known.includes(key);
}

export function isReserved(member: Member, key: Key): boolean {
  // A deep mock needs no list: all that its type lacks is absent.
  const object = objectTypeOf(member);
  if (object) return !declares(object, key);
  if (typeof key === 'symbol') return !(isDisposer(key) && disposesBy(member, key));
  if (key[0] === '@' && key[1] === '@') return true;
  const bearers = BEARERS.get(key);
  const isListed =
    bearers === 'any' ||
    (typeof member.value === 'function' &&
      (bearers ? isAmong(bearers, member) : platform().imitation.all.has(key)));
  return isListed && !declaresData(member, key);
}
