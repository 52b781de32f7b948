import { quietly } from '../base/mode.js';
import { realJson } from '../base/unspied.js';
import {
  bytesOf,
  classNameOf,
  findDescriptor,
  isObject,
  isPlainObject,
  isRevoked,
  type Key,
} from '../base/values.js';
import { type Matcher, matcherRole } from '../model/matcher.js';
import { memberOf } from '../model/registry.js';
import { kindOf, PLAIN } from '../values/kinds.js';
import { hiddenOf, privateFieldsOf } from '../values/parts.js';
import { accessor, nameOf, shortName } from './names.js';

// The runners' printers run getters and `toJSON`, and have no limit on width, so they will not do.

const STRING_LENGTH = 80;
const ITEMS = 10;
/** A value this short is never shortened. */
const SHORT = 20;
const DEPTH = 4;
/** Once a value has printed this many characters, its remaining parts are only counted. */
const BUDGET = 200;

export function formatNumber(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function cut(text: string, length: number): string {
  // The note of the cut is 25 characters itself.
  return text.length > length + 30
    ? `${text.slice(0, length)}… (${formatNumber(text.length - length)} more characters)`
    : text;
}

function printPrimitive(value: unknown, length = STRING_LENGTH): string {
  if (typeof value === 'bigint') return `${cut(String(value), STRING_LENGTH)}n`;
  if (typeof value !== 'string') return Object.is(value, -0) ? '-0' : cut(String(value), STRING_LENGTH);
  // A short limit leaves no room to say how much is left out.
  if (length < STRING_LENGTH && value.length > length + 3)
    return `${realJson.stringify(value.slice(0, length)).slice(0, -1)}…"`;
  const left = value.length - length;
  return left > 30
    ? `${realJson.stringify(value.slice(0, length))}… (${formatNumber(left)} more characters)`
    : realJson.stringify(value);
}

/** An instance's empty fields, its functions, and objects that hold only functions, tell it from no other. So they are the first to be left out. */
function withDataFirst(holder: object, keys: Key[]): Key[] {
  const isFunction = ({ value }: PropertyDescriptor): boolean => typeof value === 'function';
  function isMachinery(key: Key): boolean {
    const descriptor = findDescriptor(holder, key) ?? {};
    const value: unknown = descriptor.value;
    const parts =
      isObject(value) && !memberOf(value) && isPlainObject(value)
        ? Object.values(Object.getOwnPropertyDescriptors(value))
        : [];
    return (
      ('value' in descriptor && value === undefined) ||
      isFunction(descriptor) ||
      (parts.length > 0 && parts.every(isFunction))
    );
  }
  return keys.length > 10 * ITEMS
    ? keys
    : [...keys.filter((key) => !isMachinery(key)), ...keys.filter(isMachinery)];
}

class Printer {
  private spent = 0;
  private readonly open: object[] = [];

  constructor(private readonly budget = BUDGET) {}

  print(value: unknown): string {
    if (!isObject(value))
      return this.spend(printPrimitive(value, Math.max(Math.min(this.budget, STRING_LENGTH), 12)));
    if (this.open.includes(value)) return '[Circular]';
    this.open.push(value);
    try {
      const whole = this.printOpaque(value);
      return whole === undefined ? this.printContainer(value) : this.spend(whole);
    } catch {
      return isRevoked(value) ? '[revoked proxy]' : '[unprintable]';
    } finally {
      this.open.pop();
    }
  }

  private spend(text: string): string {
    this.spent += text.length + 2;
    return text;
  }

  private printOpaque(value: object): string | undefined {
    const member = memberOf(value);
    if (member) return shortName(member, nameOf);
    if (matcherRole(value)) return (value as Matcher).toString();
    if (typeof findDescriptor(value, 'asymmetricMatch')?.value === 'function')
      return this.printRunnerMatcher(value);
    if (typeof value === 'function')
      return `[Function ${String(findDescriptor(value, 'name')?.value || 'anonymous')}]`;
    const summary = kindOf(value).summaryOf?.(value, (part) => this.print(part));
    return summary && cut(summary, BUDGET);
  }

  private printRunnerMatcher(matcher: {
    toAsymmetricMatcher?(): string;
    sample?: unknown;
    toString(): string;
  }): string {
    if (matcher.toAsymmetricMatcher) return cut(matcher.toAsymmetricMatcher(), BUDGET);
    const name = isPlainObject(matcher) ? 'matcher' : matcher.toString();
    return `${name}(${'sample' in matcher ? this.print(matcher.sample) : ''})`;
  }

  private printProperty(holder: object, key: Key): string {
    const descriptor = findDescriptor(holder, key);
    return descriptor && !('value' in descriptor) ? '[Getter]' : this.print(descriptor?.value);
  }

  private printContainer(value: object): string {
    const [kind, name] = [kindOf(value), classNameOf(value) ?? 'Object'];
    if (Array.isArray(value)) {
      return `[${this.printItems(value.keys(), value.length, (index) => this.printProperty(value, String(index)))}]`;
    }
    if (kind.hasBytes) {
      const items = 'length' in value ? (value as Uint8Array) : bytesOf(value)!;
      return `${name} [${this.printItems(items, items.length, (item) => this.print(item))}]`;
    }
    const { state, entries } = hiddenOf(value, kind)!;
    const label = (key: Key): string =>
      this.spend(accessor(key).replace(/^\.|^\[(?=["\d])|(?<=["\d])\]$/g, ''));
    const named = Object.entries({ ...state, ...privateFieldsOf(value) });
    const keys = kind === PLAIN ? kind.keysOf(value) : withDataFirst(value, kind.keysOf(value));
    const printPart = (index: number): string => {
      const entry = entries[index];
      if (entry)
        return kind.entries!.form === 'set'
          ? this.print(entry[0])
          : `${this.print(entry[0])} => ${this.print(entry[1])}`;
      const key = keys[index - entries.length];
      if (key !== undefined) return `${label(key)}: ${this.printProperty(value, key)}`;
      const [hiddenName, part] = named[index - entries.length - keys.length]!;
      return `${this.spend(hiddenName)}: ${this.print(part)}`;
    };
    const size = entries.length + keys.length + named.length;
    const contents = this.printItems(new Array<unknown>(size).keys(), size, printPart);
    return `${kind === PLAIN ? '' : `${name} `}${contents === '' ? '{}' : `{ ${contents} }`}`;
  }

  printItems<T>(items: Iterable<T>, size: number, printItem: (item: T) => string): string {
    if (size > 0 && (this.open.length > DEPTH || (this.open.length > 1 && this.spent > this.budget)))
      return '…';
    const parts: string[] = [];
    for (const item of items) {
      // Counting one last item would be as long as printing it.
      const isFull = parts.length >= ITEMS || (parts.length > 0 && this.spent > this.budget);
      if (isFull && parts.length < size - 1) break;
      parts.push(printItem(item));
    }
    if (parts.length < size) parts.push(`… ${formatNumber(size - parts.length)} more`);
    return parts.join(', ');
  }
}

/** Only the brackets of what a value has printed, as in `User {…}` or `any(User, {…})`. */
function outlineOf(text: string): string {
  const ofClass = /^any\([^,()]+, /.exec(text)?.[0];
  if (ofClass) return `${ofClass}${outlineOf(text.slice(ofClass.length, -1))})`;
  const opening = /^[^"([{]*["([{]/.exec(text)?.[0];
  return opening ? `${opening}…${{ '"': '"', '(': ')', '[': ']', '{': '}' }[opening.slice(-1)]}` : text;
}

/** A value on one line, within `width` if it can be. It never throws, and runs no getter of the user's. */
export function print(value: unknown, width = Infinity): string {
  return quietly(() => {
    const whole = new Printer().print(value);
    if (whole.length <= Math.max(width, SHORT) || memberOf(value)) return whole;
    for (let budget = Math.min(width, STRING_LENGTH) - 4; budget > 0; budget -= 4) {
      const text = new Printer(budget).print(value);
      if (text.length <= width) return text;
    }
    return matcherRole(value) && whole.length <= 2 * SHORT ? whole : outlineOf(whole);
  });
}

/** Values between commas, each with a budget of its own. */
export function printList(values: readonly unknown[], printOne: (value: unknown) => string = print): string {
  return new Printer().printItems(values, values.length, printOne);
}
