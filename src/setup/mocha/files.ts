import { type CurrentSettings, state } from '../tracker/index.js';
import { isEvaluating } from './evaluating.js';
import type { Runnable, Suite } from './internals.js';

/** A test file. Mocha loads all of them into one tree and one process, and has no object for a file. */
export interface TestFile {
  readonly path: string;
  /** What `configure` set while it loaded or ran. */
  settings: Partial<CurrentSettings>;
}

/** The outermost block. One process may see several runs: in watch mode, and as a worker of a parallel run. */
export const PROCESS = { path: '', settings: {} } satisfies TestFile;

export type Block = Suite | TestFile;

/** Which file each suite and test of one run belongs to, and which settings hold there. */
export class Files {
  loading: TestFile | undefined = undefined;
  private readonly byPath = new Map<string, TestFile>();
  private inForce: { file: TestFile; outside: CurrentSettings } | undefined = undefined;

  /** `root` is the block of the root hooks, which lies around all files with tests. */
  constructor(readonly root: Suite) {}

  begin(path: string): TestFile {
    this.loading = { path, settings: {} };
    this.byPath.set(path, this.loading);
    this.switchTo(this.loading);
    return this.loading;
  }

  /** Gives the file if it has no tests, such as one given with `--file`. It then serves all files. */
  end(): TestFile | undefined {
    const { loading, root } = this;
    if (!loading) return undefined;
    const hasTests = [root.suites.at(-1), root.tests.at(-1)].some((child) => child?.file === loading.path);
    if (!hasTests) {
      this.byPath.delete(loading.path);
      this.inForce = undefined;
    }
    this.loading = undefined;
    this.switchTo(undefined);
    return hasTests ? undefined : loading;
  }

  fileOf({ file }: { file?: string | undefined }): TestFile | undefined {
    return file === undefined ? undefined : this.byPath.get(file);
  }

  /** The block that a suite, a test or a hook lies in. A hook at the top of a file serves all files. */
  blockAround(child: Suite | Runnable): Block | undefined {
    if (child.parent !== this.root) return child.parent;
    const isHook = 'type' in child && child.type === 'hook';
    return (isHook ? undefined : this.fileOf(child)) ?? this.root;
  }

  /** A module that a file imports is loaded once and serves later files too, so its top level belongs to none. */
  topLevelBlock(): Block {
    const { loading } = this;
    if (!loading) return this.root;
    // A worker of a parallel run has a new root for each file, and keeps the modules.
    return isEvaluating(loading.path) ? loading : process.env.MOCHA_WORKER_ID ? PROCESS : this.root;
  }

  /** `configure` lasts for the file that calls it. Outside any, it lasts for the run. */
  switchTo(file: TestFile | undefined): void {
    if (file === this.inForce?.file) return;
    if (this.inForce) {
      const { file: left, outside } = this.inForce;
      const changed = Object.entries(state.settings).filter(
        ([name, value]) => Reflect.get(outside, name) !== value,
      );
      left.settings = Object.fromEntries(changed);
      state.settings = outside;
    }
    this.inForce = file && { file, outside: state.settings };
    if (file) state.settings = { ...state.settings, ...file.settings };
  }
}
