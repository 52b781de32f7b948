import { warnOnce } from '../model/state.js';
import { classInfoOf, ownClassOf, prototypesOf, sourceOf } from '../values/classes.js';
import { inspector } from '../values/platform-state.js';

/** The helpers of TypeScript, Babel, swc and esbuild for private fields. This guess decides only a warning. */
const COMPILED_PRIVATE = /classPrivateField|class_private_field|__private(?:Add|Get|Set)|\b_\w+\.set\(this\b/;
const USES_PRIVATE = /\.#[\p{ID_Start}$_]/u;

const seen = new WeakSet<object>();

/** To be called for two instances that look equal. Their class may have private fields in which they differ unseen. */
export function warnOfUnreadableFields(value: object): void {
  const prototype = Reflect.getPrototypeOf(value);
  const { names, builtIn } = classInfoOf(value);
  if (!prototype || names.length === 0 || names[0] === builtIn || seen.has(prototype)) return;
  seen.add(prototype);
  // For an old target, a class is compiled to a function that has nothing but its constructor's text.
  const source = prototypesOf(value)
    .map((each) => sourceOf(ownClassOf(each)))
    .join('\n');
  const reason = COMPILED_PRIVATE.test(source)
    ? 'they are compiled to WeakMaps, as for a target below ES2022'
    : USES_PRIVATE.test(source) && !inspector.privateFieldsOf(value) && "Node's inspector is not available";
  if (!reason) return;
  warnOnce(
    `The private fields of ${names[0] || 'an anonymous class'} cannot be read: ${reason}.\n` +
      'Instances that differ only in them count as equal. Match those with same() or argThat().',
  );
}
