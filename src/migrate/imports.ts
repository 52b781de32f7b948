import type { Node } from '@babel/types';
import { dirname, join } from 'node:path';
import { importsIn } from '../core/base/source-text.js';
import { parseFile } from '../syntax/parse.js';
import { readBytes } from '../syntax/project-files.js';
import { descendantsOf, dottedName, stringIn, Unsafe } from '../syntax/syntax.js';
import { applyEdits, type Edit } from '../syntax/edits.js';
import { findPackage } from './processes.js';
import type { Project } from './project.js';
import { willResolveUs } from './scripts.js';

const LINE_BREAK = /\r\n|\n|\r/;
const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const LIBRARY = /(?:@typestrong\/)?ts-mockito|(?:jest|vitest)-mock-extended/;
const SPECIFIER = new RegExp(`^(${LIBRARY.source})(/.*)?$`);
/** Paths inside those packages that lead to their main module. */
const MAIN_MODULE = /^\/(?:lib(?:\/(?:cjs|mjs|esm))?(?:\/(?:index|ts-mockito)(?:\.[cm]?js)?)?)?\/?$/;
const LOADER =
  /^(?:(?:module\.)?require(?:\.resolve)?|(?:jest|vi|vitest)\.(?:requireActual|requireMock|importActual|importMock|mock|doMock|unmock|doUnmock|dontMock))$/;

/** Files that hold code in another syntax. */
const COMPONENT_FILE = /\.(?:vue|svelte|astro|mdx|html|coffee|marko|gts|gjs)$/;

const LIBRARY_OR_FORK = /^(?:@[\w-]+\/)?(?:ts-mockito|(?:jest|vitest)-mock-extended)(?=\/|$)/;

function entryFor(library: string): string {
  return library.endsWith('ts-mockito') ? 'mockwright/ts-mockito' : 'mockwright/mock-extended';
}

/** The literal by which a node names a module, if it does. */
export function moduleNameIn(node: Node): Node | null | undefined {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ImportExpression':
    case 'ExportAllDeclaration':
    case 'ExportNamedDeclaration':
      return node.source;
    case 'TSExternalModuleReference':
      return node.expression;
    case 'TSImportType':
      return node.argument;
    case 'CallExpression':
      return LOADER.test(dottedName(node.callee)) ? node.arguments[0] : undefined;
    default:
      return undefined;
  }
}

/** Lists the imports that are left behind, but for those on lines that have been dealt with. */
function listImports(project: Project, path: string, text: string, dealtWith = new Set<number>()): void {
  text.split(LINE_BREAK).forEach((line, index) => {
    const library =
      dealtWith.has(index + 1) || /^\s*\/\/(?!\/)/.test(line)
        ? undefined
        : importsIn(line)
            .map((name) => LIBRARY_OR_FORK.exec(name)?.[0])
            .find(Boolean);
    if (library)
      project.leave(
        `${path}:${index + 1}`,
        `it still names ${library}`,
        `Make it: ${line.replace(library, entryFor).trim().slice(0, 200)}`,
      );
  });
}

function switchIn(project: Project, path: string, text: string): void {
  const edits: Edit[] = [];
  const entries = new Set<string>();
  const named = new Set<number>();
  for (const literal of descendantsOf(parseFile(path, text).program).map(moduleNameIn)) {
    const [specifier, library, inside] = SPECIFIER.exec(stringIn(literal) ?? '') ?? [];
    if (!literal || !library) continue;
    named.add(literal.loc!.start.line);
    const folder = dirname(join(project.root, path));
    if (
      findPackage(library, folder)
        ? !findPackage('mockwright', folder)
        : !willResolveUs(project, project.relative(folder))
    )
      throw new Unsafe('mockwright cannot be resolved from there. Install it in that package');
    if (inside && !MAIN_MODULE.test(inside)) {
      project.leave(
        `${path}:${literal.loc!.start.line}`,
        `'${specifier}' reaches inside that package`,
        `Import it from '${entryFor(library)}' if it is there, or keep ${library} installed.`,
      );
      continue;
    }
    edits.push({ start: literal.start! + 1, end: literal.end! - 1, text: entryFor(library) });
    entries.add(entryFor(library));
  }
  listImports(project, path, text, named);
  project.change(path, applyEdits(text, edits), `imports ${[...entries].join(' and ')}`);
}

/** For a file that cannot be edited: its lines that seem to name a library, as they should read. */
function switchedLines(text: string): string[] {
  const quoted = new RegExp(`(?<=['"\`])(?:${LIBRARY.source})(?=['"\`])`, 'g');
  return text.split(LINE_BREAK).flatMap((line, index) => {
    const switched = line.replace(quoted, entryFor);
    return switched === line ? [] : [`Make line ${index + 1}: ${switched.trim().slice(0, 200)}`];
  });
}

export function switchImports(project: Project): void {
  for (const path of project.files) {
    // A link's target is switched where it lies, if it is the project's own.
    if (!(SOURCE_FILE.test(path) || COMPONENT_FILE.test(path)) || project.isLink(path)) continue;
    let text = '';
    project.attempt(
      path,
      () => switchedLines(text),
      () => {
        // Looking at the bytes spares the user a list of every file in another encoding. UTF-16 pads ASCII with zeros.
        if (!LIBRARY.test(readBytes(join(project.root, path)).toString('latin1').replaceAll('\0', '')))
          return;
        text = project.read(path);
        if (SOURCE_FILE.test(path)) switchIn(project, path, text);
        else listImports(project, path, text);
      },
    );
  }
}
