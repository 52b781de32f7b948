import { type AnyFunction, isObject, type Key, tagOf } from '../../core/base/values.js';
import type { Options } from '../../core/model/options.js';
import { memberOf } from '../../core/model/registry.js';
import { classInfoOf } from '../../core/values/classes.js';
import { isEnvironment } from '../spies/environment.js';
import { isPatchable, isUnspyable, propertiesOf, type Property } from '../spies/properties.js';
import { watch } from '../spies/watch.js';

/** Makes the methods of an exported class, function or object stubbable, as far as the language allows. */
function watchMethods(entry: AnyFunction, target: unknown, name: string, options: Options): void {
  if (!isObject(target) || memberOf(target) || isUnspyable(target) || tagOf(target) === 'Module') return;
  if (!Object.isExtensible(target) || (typeof target === 'object' && classInfoOf(target).builtIn)) return;
  const isWanted = (property: Property): boolean =>
    (property.method !== undefined ||
      (!('value' in property.descriptor) && Object.hasOwn(target, 'constructor'))) &&
    isPatchable(target, property);
  if (!isEnvironment(target) && propertiesOf(target).some(isWanted))
    watch(entry, target, { ...options, name }, isWanted);
}

export function watchExport(entry: AnyFunction, value: unknown, name: string, options: Options): void {
  watchMethods(entry, value, name, options);
  if (typeof value === 'function') watchMethods(entry, value.prototype, `${name}.prototype`, options);
}

/** The exports of a real module, whichever module system has loaded it. */
export class OriginalModule {
  /** For CommonJS: `module.exports`, which is both the default export and the holder of the named ones. */
  readonly commonJs: object | undefined;

  constructor(private readonly namespace: object) {
    const isEsModule = tagOf(namespace) === 'Module' || Reflect.get(namespace, '__esModule') === true;
    this.commonJs = isEsModule ? defaultWithSameExports(namespace) : namespace;
  }

  has(key: Key): boolean {
    return (
      key in this.namespace || (this.commonJs !== undefined && (key === 'default' || key in this.commonJs))
    );
  }

  names(): string[] {
    const own = [
      ...Object.keys(this.namespace),
      ...(this.commonJs ? ['default', ...Object.keys(this.commonJs)] : []),
    ];
    return own.filter((name) => name !== '__esModule');
  }

  get(key: Key): unknown {
    if (this.commonJs && key === 'default') return this.commonJs;
    return Reflect.get(this.commonJs && key in this.commonJs ? this.commonJs : this.namespace, key);
  }
}

/** An import of a CommonJS module repeats the members of its default export as named exports. */
function defaultWithSameExports(namespace: object): object | undefined {
  const holder: unknown = Reflect.get(namespace, 'default');
  const names = Object.keys(namespace).filter(
    (name) => !['default', '__esModule', 'module.exports'].includes(name),
  );
  const isRepeated = (name: string): boolean =>
    Object.is(Reflect.get(namespace, name), Reflect.get(holder as object, name));
  return isObject(holder) && names.length > 0 && names.every(isRepeated) ? holder : undefined;
}
