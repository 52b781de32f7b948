import type { Node } from '@babel/types';
import { descendantsOf, dottedName, parseProgram, stringIn } from '../syntax/parse.js';
import { applyEdits, type Edit } from './edits.js';
import type { Project } from './project.js';

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const LIBRARY = /ts-mockito|(?:jest|vitest)-mock-extended/;
const SPECIFIER = new RegExp(`^(${LIBRARY.source})(/.*)?$`);
/** Paths inside those packages that lead to their main module. */
const MAIN_MODULE = /^\/(?:lib(?:\/(?:cjs|mjs|esm))?(?:\/(?:index|ts-mockito)(?:\.[cm]?js)?)?)?\/?$/;
const LOADER =
  /^(?:(?:module\.)?require(?:\.resolve)?|(?:jest|vi|vitest)\.(?:requireActual|requireMock|importActual|importMock|mock|doMock|unmock|doUnmock|dontMock))$/;

function entryFor(library: string): string {
  return library === 'ts-mockito' ? 'mockwright/ts-mockito' : 'mockwright/mock-extended';
}

/** The literal by which a node names a module, if it does. */
function moduleNameIn(node: Node): Node | null | undefined {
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

function switchIn(project: Project, path: string, text: string): void {
  const edits: Edit[] = [];
  const entries = new Set<string>();
  for (const literal of descendantsOf(parseProgram(path, text)).map(moduleNameIn)) {
    const [specifier, library, inside] = SPECIFIER.exec(stringIn(literal) ?? '') ?? [];
    if (!literal || !library) continue;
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
  project.change(path, applyEdits(text, edits), `imports ${[...entries].join(' and ')}`);
}

/** For a file that cannot be edited: its lines that seem to name a library, as they should read. */
function switchedLines(text: string): string[] {
  const quoted = new RegExp(`(?<=['"\`])(?:${LIBRARY.source})(?=['"\`])`, 'g');
  return text.split(/\r\n|\n|\r/).flatMap((line, index) => {
    const switched = line.replace(quoted, entryFor);
    return switched === line ? [] : [`Make line ${index + 1}: ${switched.trim().slice(0, 200)}`];
  });
}

export function switchImports(project: Project): void {
  for (const path of project.files) {
    // A link's target is switched where it lies, if it is the project's own.
    if (!SOURCE_FILE.test(path) || project.isLink(path)) continue;
    let text = '';
    project.attempt(
      path,
      () => switchedLines(text),
      () => {
        text = project.read(path);
        if (new RegExp(`['"\`](?:${LIBRARY.source})`).test(text)) switchIn(project, path, text);
      },
    );
  }
}
