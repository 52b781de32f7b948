// Which module a factory mocks, as the place of its call tells.

import type { Site } from '../../core/base/location.js';
import { orNothing } from '../../core/base/values.js';
import { childOf, type Member, RESULT } from '../../core/model/member.js';
import { ScopeLocal } from '../../core/model/scope-local.js';
import { fileScopeOf } from '../../core/model/scope.js';
import { currentScope, state } from '../../core/model/state.js';
import { sourcePositionOf, textOf } from '../../node/files.js';
import { builtin, nodeModule } from '../../node/node.js';
import { isHoistedFactory, specifierAt } from '../../syntax/export-names.js';

/**
 * Vitest 4.1 on Vite 6 maps the first line of a compiled file too far to the left, and the first hoisted factory lies
 * there. A stack that points to the start of an import or of `vi.mock` is moved on to the next call of `mockModule`.
 */
export function withFactoryPosition(site: Site): Site {
  let stack: string | undefined;
  function correct(): string | undefined {
    const position = state.runner?.passesOriginalToFactories ? sourcePositionOf(site) : undefined;
    const lines = position && textOf(position.file)?.split('\n');
    const code = (position && lines?.[position.line - 1]?.slice(position.column - 1)) ?? '';
    if (!lines || !/^(?:import\b|vi\b|\.?mock\()/.test(code)) return site.stack;
    const call = /\bmockModule\s*[<(]/;
    const index = lines.findIndex((line, at) => at >= position.line - 1 && call.test(line));
    return index < 0
      ? site.stack
      : `Error\n    at ${position.file}:${index + 1}:${lines[index]!.search(call) + 1}`;
  }
  return {
    get stack(): string | undefined {
      return (stack ??= correct());
    },
  };
}

/** The first module that each line of the test file has made. */
const modulesOfFile = new ScopeLocal<Map<string, object>>();

/** Jest runs a factory again after `resetModules`, while the test still holds what it gave before. `create` gets that. */
export function onceInFile(site: Site, create: (earlier: object | undefined) => object): object {
  // Vitest keeps a factory's result by itself.
  const position = state.runner?.passesOriginalToFactories ? undefined : sourcePositionOf(site);
  if (!position) return create(undefined);
  const file = fileScopeOf(currentScope());
  const made = modulesOfFile.get(file) ?? modulesOfFile.set(file, new Map());
  const key = `${position.file}:${position.line}:${position.column}`;
  const module = create(made.has(key) && isHoistedFactory(position) ? made.get(key) : undefined);
  if (!made.has(key)) made.set(key, module);
  return module;
}

/** The real module, if the factory at the site mocks one of Node's. That is one object, whether it is imported by default or by names. */
export function builtInMockedAt(site: Site): object | undefined {
  const position = sourcePositionOf(site);
  const isBuiltin = (name: string | undefined): boolean =>
    name !== undefined && nodeModule('module').isBuiltin(name);
  if (!position) return undefined;
  // This look at the text spares most files the parser.
  const names = (textOf(position.file) ?? '').matchAll(
    /[mM]ock\w*\s*(?:<.*>)?\(\s*(?:import\()?['"`]([\w:/]+)/g,
  );
  if (!position.file.includes('__mocks__') && ![...names].some(([, name]) => isBuiltin(name)))
    return undefined;
  const specifier = orNothing(() => specifierAt(position));
  return isBuiltin(specifier) ? builtin(specifier as 'os') : undefined;
}

/** Where nothing tells whether a module is CommonJS, `default.rm` may be the same as `rm`. A negative check has to know. */
export function acrossDefault({ parent, key }: Member): Member[] {
  if (!parent || key === RESULT || key === 'default') return [];
  if (!parent.parent)
    return parent.children?.has('default') ? [childOf(childOf(parent, 'default'), key)] : [];
  return parent.key === 'default' && !parent.parent.parent ? [childOf(parent.parent, key)] : [];
}
