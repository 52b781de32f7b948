import { misuse } from '../base/errors.js';
import { classInfoOf, ownClassOf, prototypesOf, sourceOf } from '../values/classes.js';
import { inspector } from '../values/platform-state.js';

/** What TypeScript, Babel, swc and esbuild make of a private field. This guess can only refuse a comparison. */
const COMPILED_PRIVATE =
  /classPrivateField|class_private_field|__private(?:Add|Get|Set)|\b_[^\W_]\w*_\w+\.set\(this\b/;

/** To be called for two instances that look equal, and in which no private field was found. */
export function refuseUnreadableFields(value: object): void {
  const { names, mayHavePrivateFields } = classInfoOf(value);
  if (!mayHavePrivateFields || inspector.canInspect()) return;
  const source = prototypesOf(value)
    .map((each) => sourceOf(ownClassOf(each)))
    .join('\n');
  if (/\.#[\p{ID_Start}$_]/u.test(source) || COMPILED_PRIVATE.test(source))
    throw misuse(
      `Cannot compare two instances of ${names[0] || 'a class'}: their private fields cannot be read without Node's inspector.\nMatch them with same() or argThat().`,
    );
}
