import { isObject, type Key, tagOf } from '../../core/base/values.js';

export function isEsModule(value: object): boolean {
  return tagOf(value) === 'Module' || Reflect.get(value, '__esModule') === true;
}

/** The exports of a real module, whichever module system has loaded it. */
export class OriginalModule {
  /** For CommonJS: `module.exports`, which is both the default export and the holder of the named ones. */
  readonly commonJs: object | undefined;

  constructor(private readonly namespace: object) {
    this.commonJs = isEsModule(namespace) ? defaultWithSameExports(namespace) : namespace;
  }

  has(key: Key): boolean {
    return (
      key in this.namespace || (this.commonJs !== undefined && (key === 'default' || key in this.commonJs))
    );
  }

  hasOwnSymbol(key: symbol): boolean {
    return this.commonJs !== undefined && Object.hasOwn(this.commonJs, key);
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
  if (!isObject(holder)) return undefined;
  const namesIn = (object: object): string[] =>
    Object.keys(object).filter((name) => !['default', '__esModule', 'module.exports'].includes(name));
  const listed = namesIn(namespace);
  // Node lists no export that a module computes, as lodash does. Vitest serves those by name all the same.
  const names = listed.length > 0 ? listed : namesIn(holder);
  const isRepeated = (name: string): boolean =>
    name in namespace && Object.is(Reflect.get(namespace, name), Reflect.get(holder, name));
  return names.length > 0 && names.every(isRepeated) ? holder : undefined;
}
