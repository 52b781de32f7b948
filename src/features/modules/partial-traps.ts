import { getOrCreate, isObject, isPlainObject, type Key } from '../../core/base/values.js';
import { getMember } from '../../core/doubles/dispatch.js';
import { plainValue } from '../../core/engine/answer/plain-values.js';
import { NOTHING } from '../../core/model/answer.js';
import { childOf, type Member } from '../../core/model/member.js';
import { memberOf, valueOf } from '../../core/model/registry.js';
import { currentScope } from '../../core/model/state.js';
import { noteUnwatched, OriginalTraps } from './original-traps.js';
import { OriginalModule } from './original.js';

/** A module of which only some exports are mocks. The others are the real ones, untouched. */
export class PartialModuleTraps extends OriginalTraps {
  /** The real exports that have been read. */
  private readonly handedOut = new Set<Key>();
  private readonly views = new Map<unknown, object>();

  constructor(
    root: Member,
    original: OriginalModule,
    private readonly only: ReadonlySet<Key>,
    /** The names that can be imported. A CommonJS function has more properties than those. */
    private readonly namedExports: () => readonly Key[],
  ) {
    const { commonJs } = original;
    // The named exports of a CommonJS function are its properties.
    const get = (real: object, key: Key): unknown => {
      const value: unknown = Reflect.get(only.has(key) ? valueOf(root) : real, key);
      return value === real ? whole : value;
    };
    const whole: object | undefined =
      typeof commonJs === 'function' && !only.has('default') ? new Proxy(commonJs, { get }) : undefined;
    super(root, original, () => (typeof commonJs === 'object' ? root.value : whole));
  }

  /** The default export of a CommonJS object is the whole module, so naming it names every export. */
  private isMocked(key: Key): boolean {
    return this.only.has(key) || (this.only.has('default') && typeof this.original.commonJs === 'object');
  }

  /** Whether calls that a check of this member may mean go to a real export, and so are not logged. */
  isReal(member: Member): boolean {
    const { depth, key, parent } = member;
    if (depth === 1) return !this.isMocked(key);
    if (this.realTwinOf(member) !== NOTHING) return true;
    // The mock of a CommonJS function misses the calls of a member that the code has imported by name.
    const isOnDefault = depth === 2 && parent?.key === 'default';
    return isOnDefault && this.original.commonJs !== undefined && this.handedOut.has(key);
  }

  /** For a member of the mocked default export that is also a named export, that real export. Otherwise `NOTHING`. */
  realTwinOf({ depth, parent, key, original }: Member): unknown {
    const value: unknown =
      depth === 2 && parent?.key === 'default' && key !== 'default' ? original?.value : undefined;
    // What makes further clients has to stay a mock, or `axios.create()` would give one that reaches the network.
    const isTwin =
      !/^(?:create|extend)$/.test(String(key)) &&
      isObject(value) &&
      !this.isMocked(key) &&
      this.original.peek(key) === value &&
      this.namedExports().includes(key);
    return isTwin ? value : NOTHING;
  }

  /** The name under which `only` has mocked this real function. */
  private mockedNameOf(value: unknown): Key | undefined {
    return typeof value === 'function'
      ? [...this.only].find((name) => this.original.get(name) === value)
      : undefined;
  }

  /** A real export that is a mocked function under another name, or holds one, has to lead to the mock. */
  private withMocks(value: unknown): unknown {
    const mockOf = (real: unknown): unknown => {
      const name = this.mockedNameOf(real);
      return name === undefined ? real : Reflect.get(valueOf(this.member), name);
    };
    const mayHoldMock = isObject(value) && (typeof value === 'function' || isPlainObject(value));
    if (!mayHoldMock || this.mockedNameOf(value) !== undefined) return mockOf(value);
    return getOrCreate(this.views, value, () => {
      const held = Object.values(Object.getOwnPropertyDescriptors(value));
      if (held.every((each) => this.mockedNameOf(each.value) === undefined)) return value;
      // A proxy must report a frozen object's properties as they are, so it gets a copy of one.
      const target = Object.isFrozen(value) && typeof value === 'object' ? { ...value } : value;
      return new Proxy(target, { get: (real, key): unknown => mockOf(Reflect.get(real, key)) });
    });
  }

  protected exportOf(member: Member, receiver: unknown): unknown {
    const { only, original } = this;
    const { key } = member;
    if (this.isMocked(key)) {
      // What `only` names of a CommonJS function is the same mock by either import.
      const isOnDefault = key !== 'default' && only.has('default') && typeof original.commonJs === 'function';
      return isOnDefault
        ? Reflect.get(valueOf(childOf(this.member, 'default')), key)
        : getMember(member, receiver, getMember);
    }
    const assigned = plainValue(currentScope(), member);
    const value = assigned === NOTHING ? this.withMocks(original.get(key)) : assigned;
    if (!this.handedOut.has(key) && !memberOf(value))
      noteUnwatched(member, value, 'is the real export, since only does not name it');
    this.handedOut.add(key);
    return value;
  }
}
