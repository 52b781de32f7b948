// One of Node's modules is one object, whether it is imported by default or by names.

import type { Site } from '../../core/base/location.js';
import { childOf, type Member, RESULT } from '../../core/model/member.js';
import { sourcePositionOf, textOf } from '../../host/files.js';
import { builtin } from '../../host/node.js';
import { specifierAt } from '../../source/export-names.js';

/** The real module, if the factory at the site mocks one of Node's. */
export function builtInMockedAt(site: Site): object | undefined {
  const position = sourcePositionOf(site);
  const isBuiltin = (name: string | undefined): boolean =>
    name !== undefined && builtin('module')!.isBuiltin(name);
  if (!position) return undefined;
  // This look at the text spares most files the parser.
  const names = (textOf(position.file) ?? '').matchAll(
    /[mM]ock\w*\s*(?:<.*>)?\(\s*(?:import\()?['"`]([\w:/]+)/g,
  );
  if (!position.file.includes('__mocks__') && ![...names].some(([, name]) => isBuiltin(name)))
    return undefined;
  try {
    const specifier = specifierAt(position);
    return isBuiltin(specifier) ? builtin(specifier as 'os') : undefined;
  } catch {
    // The file does not parse.
    return undefined;
  }
}

/** Where nothing tells whether a module is CommonJS, `default.rm` may be the same as `rm`. A negative check has to know. */
export function acrossDefault({ parent, key }: Member): Member[] {
  if (!parent || key === RESULT || key === 'default') return [];
  if (!parent.parent)
    return parent.children?.has('default') ? [childOf(childOf(parent, 'default'), key)] : [];
  return parent.key === 'default' && !parent.parent.parent ? [childOf(parent.parent, key)] : [];
}
