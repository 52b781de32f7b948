import { type Key, tagOf } from '../../core/base/values.js';
import type { Member } from '../../core/model/member.js';
import { nameOf } from '../../core/report/names.js';
import { lines } from '../../core/report/phrases.js';
import { cut } from '../../core/report/print.js';

const LOCKED = 'the object has made it non-configurable and read-only';

const UNLOCK =
  'Spy on the prototype before the object is made, or use a mock.\nFor MobX, set configure({ safeDescriptors: false }).';

export function lockedMessage(member: Member): string {
  return `The spy cannot watch ${nameOf(member)}: ${LOCKED}.\n${UNLOCK}`;
}

export function unpatchableMessage(target: object, locked: Key[] = []): string {
  if (
    locked.length > 0 &&
    !('__esModule' in target) &&
    tagOf(target) === 'Object' &&
    Object.isExtensible(target)
  )
    return `spy() cannot watch ${cut(locked.map(String).join(', '), 200)}: ${LOCKED.replace(' it ', ' each ')}.\n${UNLOCK}`;
  if (tagOf(target) === 'Storage') return 'spy() cannot patch a Storage. Spy on Storage.prototype.';
  const what = tagOf(target) === 'Module' ? 'an ES module namespace' : 'a frozen, sealed or built-in object';
  return lines(
    `spy() cannot patch ${what}. Spy on a copy. For a module, write:`,
    "  jest.mock('./mail', () => mockModule({ original: jest.requireActual('./mail') }));",
    "  vi.mock('./mail', (original) => mockModule({ original }));",
  );
}

export const UNSPYABLE_MISUSE =
  'spy() cannot watch this part of the language, because mockwright runs on it.\nSpy on one instance, or on a function of yours that uses it.';
