import type { SourceFile, StringLiteralLike } from 'typescript';
import { getOrCreate, orNothing } from '../../core/base/values.js';
import type { ParsedSource, SourceCall } from '../source/index.js';
import type { Slice } from '../source/slice.js';
import type { Entry } from '../store/cache.js';
import {
  digestOf,
  type Fingerprint,
  type Inputs,
  isAmbient,
  isOwnModule,
  noteInput,
  TYPESCRIPT_FILE,
} from '../store/inputs.js';
import { parser } from '../store/parser.js';
import { comparePoints, type Creation, type Report } from '../store/report.js';
import type { Program } from './compiler.js';

type Imports = Slice['imports'];

/** The specifiers in a file. The compiler of each version keeps this list, though it does not declare it. */
function specifiersIn(source: SourceFile): readonly StringLiteralLike[] {
  return Reflect.get(source, 'imports') as StringLiteralLike[];
}

function allImportsOf(source: SourceFile): Imports {
  return specifiersIn(source).map(({ text }) => [text, '*']);
}

/** Finds which parts of the project's own modules a report depends on. */
export class Sources {
  private readonly parsed = new Map<string, ParsedSource | undefined>();
  private readonly slices = new Map<string, { digest: string | undefined; imports: Imports }>();
  private readonly resolved = new Map<string, SourceFile[]>();
  private roots: SourceFile[] | undefined;

  constructor(
    private readonly program: Program,
    private readonly inputs: Inputs,
  ) {}

  fingerprintOf(file: string): Fingerprint {
    noteInput(this.inputs, 'files', file);
    return this.inputs.files[file]!;
  }

  callsIn(source: SourceFile, callees: string[]): SourceCall[] {
    return this.parse(source)?.calls(callees) ?? [];
  }

  /** Gives each creation the key of its call among those that are `written`. */
  withKeys(
    source: SourceFile,
    found: Omit<Creation, 'key'>[],
    written: SourceCall[],
  ): Pick<Report, 'creations' | 'otherCalls'> & Pick<Entry, 'dependencies'> {
    const twins = found.map(({ start, callee }) =>
      written.find((call) => call.callee === callee && comparePoints(call.start, start) === 0),
    );
    const slices = twins.map((twin) => twin?.slice());
    const creations = found.map((each, index) => ({
      ...each,
      key: digestOf(slices[index]?.text ?? each.start.join()),
    }));
    const otherCalls = written
      .filter((call) => !twins.includes(call) && call.defaults !== 'none')
      .map((call) => digestOf(call.slice().text));
    const dependencies = this.dependenciesOf(
      source,
      slices.flatMap((slice) => slice?.imports ?? allImportsOf(source)),
    );
    if (twins.includes(undefined))
      dependencies[source.fileName] = { fingerprint: this.fingerprintOf(source.fileName) };
    return { creations, otherCalls, dependencies };
  }

  private dependenciesOf(start: SourceFile, imports: Imports): Entry['dependencies'] {
    const wanted = new Map<SourceFile, Set<string>>();
    const pending = new Set<SourceFile>();
    const want = (source: SourceFile, name: string): void => {
      const names = wanted.get(source) ?? new Set();
      if (!names.has(name)) pending.add(source);
      wanted.set(source, names.add(name));
    };
    const follow = (from: SourceFile, list: Imports): void => {
      for (const [specifier, name] of list)
        for (const source of this.resolve(from, specifier)) want(source, name);
    };
    follow(start, imports);
    for (const source of (this.roots ??= this.findRoots())) want(source, '*');
    for (const source of pending) {
      pending.delete(source);
      follow(source, this.sliceOf(source, wanted.get(source)!).imports);
    }

    const dependencies: Entry['dependencies'] = {};
    for (const [source, names] of wanted) {
      if (!isOwnModule(source.fileName)) continue;
      const { digest } = this.sliceOf(source, names);
      dependencies[source.fileName] = {
        fingerprint: this.fingerprintOf(source.fileName),
        slice: digest === undefined ? undefined : { names: [...names], digest },
      };
    }
    return dependencies;
  }

  /** The files that may have a part in any type: those that add to the globals or to a package, and those that a package imports. */
  private findRoots(): SourceFile[] {
    const { program } = this;
    const files = program.fileNames();
    const own = files
      .filter((file) => !file.includes('/node_modules/') && file in this.inputs.files)
      .map((file) => program.sourceOf(file)!);
    const imported = new Map<string, SourceFile>();
    for (const source of program.packageSources())
      for (const { text } of specifiersIn(source)) if (text[0] !== '.') imported.set(text, source);
    return [
      ...own.filter(({ text, fileName }) => TYPESCRIPT_FILE.test(fileName) && isAmbient(text)),
      ...[...imported].flatMap(([specifier, from]) => this.resolve(from, specifier)),
    ];
  }

  /** The project's own files that declare the module. */
  private resolve(from: SourceFile, specifier: string): SourceFile[] {
    const { program, resolved } = this;
    const key = `${from.fileName} ${specifier}`;
    return getOrCreate(resolved, key, () => {
      const node = specifiersIn(from).find(({ text }) => text === specifier);
      const files = program.filesOf(node?.parent && program.checker.getSymbolAtLocation(node));
      return files.flatMap((file) => (file.includes('/node_modules/') ? [] : (program.sourceOf(file) ?? [])));
    });
  }

  /** A file that is not parsed counts as a whole, with all that it imports. */
  private sliceOf(source: SourceFile, names: Set<string>): { digest: string | undefined; imports: Imports } {
    const key = [source.fileName, ...[...names].sort()].join(' ');
    return getOrCreate(this.slices, key, () => {
      const slice = this.parse(source)?.sliceOfExports([...names]);
      return { digest: slice && digestOf(slice.text), imports: slice?.imports ?? allImportsOf(source) };
    });
  }

  private parse({ fileName, text }: SourceFile): ParsedSource | undefined {
    if (!this.parsed.has(fileName) && isOwnModule(fileName))
      this.parsed.set(
        fileName,
        orNothing(() => parser().parseSource(fileName, text)),
      );
    return this.parsed.get(fileName);
  }
}
