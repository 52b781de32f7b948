import { findDescriptor, type Key, orNothing, tagOf } from '../../core/base/values.js';
import { defaultWithSameExports } from '../spies/other-names.js';
import { valueOfProperty } from '../spies/properties.js';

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

  /** The names that it exports apart from its default export. None if they only repeat all of that, as in an import of CommonJS. */
  ownNamedExports(): string[] {
    const names = isEsModule(this.namespace) ? Object.keys(this.namespace) : [];
    return this.commonJs && Object.keys(this.commonJs).every((name) => names.includes(name)) ? [] : names;
  }

  /** An export's value, unless that takes running a getter of the module's own, or the module is still loading. */
  peek(key: Key): unknown {
    const holder = key === 'default' ? undefined : this.commonJs;
    return orNothing(() =>
      holder ? valueOfProperty(holder, key, findDescriptor(holder, key) ?? {}) : this.get(key),
    );
  }

  get(key: Key): unknown {
    if (this.commonJs && key === 'default') return this.commonJs;
    return Reflect.get(this.commonJs && key in this.commonJs ? this.commonJs : this.namespace, key);
  }
}
