import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isVitest, plain } from './failures';

// The `.e2e` tests start a real runner in a throw-away project. It is the runner that runs
// the suite, unless the compatibility script points to a folder where another is installed.

export const repository = process.cwd();
const installation = process.env.MOCKWRIGHT_INSTALLATION ?? repository;

export const installed = (...path: string[]) => join(installation, 'node_modules', ...path);
export const versionOf = (name) =>
  JSON.parse(readFileSync(installed(name, 'package.json'), 'utf8')).version as string;

export const runner = (process.env.MOCKWRIGHT_RUNNER ?? (isVitest ? 'vitest' : 'jest')) as 'jest' | 'vitest';
export const node = existsSync(installed('node/bin/node')) ? installed('node/bin/node') : process.execPath;

/** The time allowed for a test that starts other processes. */
export const SLOW = 300_000;

export interface Run {
  exitCode: number;
  /** All that the runner printed. */
  output: string;
  /** By title, or by full name where an earlier test has that title. The message is that of all its failures, with stacks. */
  tests: Record<string, { status: string; message: string; file: string }>;
  /** The message of each file that failed as a whole, by its name. */
  files: Record<string, string>;
}

export interface RunOptions {
  /** Added to the config of the runner that has that name. */
  jest?: object;
  vitest?: object;
  /** Parts of the names of the files to run. Default: all. */
  only?: string[];
  env?: Record<string, string | undefined>;
}

export function execute(file: string, args: string[], cwd: string, env: RunOptions['env'] = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(JEST|VITEST|FORCE_COLOR|NO_COLOR|NODE_OPTIONS)/.test(name),
  );
  return new Promise<{ exitCode: number; output: string }>((resolve) => {
    const options = {
      cwd,
      env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env },
      maxBuffer: 1e8,
      timeout: SLOW,
    };
    execFile(file, args, options, (error, stdout, stderr) =>
      resolve({ exitCode: error ? Number(error.code ?? 1) : 0, output: stdout + stderr }),
    );
  });
}

export class Project {
  readonly root: string;

  /** Starts as a copy of a folder under `__tests__/fixtures`, with the package installed. */
  constructor(fixture?: string, without: string[] = [], prefix = 'mockwright (test) ') {
    // The space and the parentheses are a test of their own.
    this.root = realpathSync(mkdtempSync(join(tmpdir(), prefix)));
    if (fixture) cpSync(join(repository, '__tests__/fixtures', fixture), this.root, { recursive: true });
    this.write('package.json', '{ "private": true }');
    mkdirSync(this.path('node_modules'));
    for (const name of readdirSync(installed())) {
      if (name !== 'mockwright' && name[0] !== '.' && !without.includes(name))
        symlinkSync(installed(name), this.path('node_modules', name));
    }
    const source = existsSync(installed('mockwright')) ? installed('mockwright') : repository;
    for (const part of ['package.json', 'dist'])
      cpSync(join(source, part), this.path('node_modules/mockwright', part), { recursive: true });
  }

  path(...parts: string[]) {
    return join(this.root, ...parts);
  }

  write(file: string, contents: string) {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), contents);
  }

  remove() {
    rmSync(this.root, { recursive: true, force: true });
  }

  /** Type-checks these files with the installed compiler. */
  compile(files: string[], options: object, ...flags: string[]) {
    const usual = { target: 'es2022', module: 'nodenext', strict: true, noEmit: true, skipLibCheck: true };
    this.write('tsconfig.json', JSON.stringify({ compilerOptions: { ...usual, ...options }, files }));
    return execute(node, [installed('typescript/bin/tsc'), ...flags], this.root);
  }

  /** Writes the runner's config. Files named `*.test.*` run under both runners, `*.jest.*` and `*.vitest.*` under one. */
  configure(options: RunOptions = {}) {
    if (runner === 'jest') {
      const swc = [
        join(repository, 'node_modules/@swc/jest'),
        { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } },
      ];
      const config = {
        testRegex: '\\.(test|jest)\\.m?[jt]s$',
        setupFilesAfterEnv: ['mockwright/jest'],
        transform: { '\\.[jt]s$': swc },
        injectGlobals: false,
        testTimeout: 60_000,
        cacheDirectory: this.path('node_modules/.jest'),
      };
      this.write('jest.config.json', JSON.stringify({ ...config, ...options.jest }));
    } else {
      const config = {
        include: ['**/*.{test,vitest}.?(m)[jt]s'],
        setupFiles: ['mockwright/vitest'],
        alias: { '@jest/globals': 'vitest' },
        testTimeout: 60_000,
      };
      this.write(
        'vitest.config.mjs',
        `export default ${JSON.stringify({ test: { ...config, ...options.vitest } })};`,
      );
    }
  }

  async run(options: RunOptions = {}): Promise<Run> {
    this.configure(options);
    const results = this.path('node_modules/.results.json');
    rmSync(results, { force: true });
    const command =
      runner === 'jest'
        ? [installed('jest/bin/jest.js'), '--json', `--outputFile=${results}`]
        : [
            installed('vitest/vitest.mjs'),
            'run',
            '--reporter=default',
            '--reporter=json',
            `--outputFile=${results}`,
          ];
    const { exitCode, output } = await execute(
      node,
      [...command, ...(options.only ?? [])],
      this.root,
      options.env,
    );
    if (!existsSync(results)) throw new Error(`The runner gave no results:\n${output}`);

    const run: Run = { exitCode, output, tests: {}, files: {} };
    for (const { name, status, message, assertionResults } of JSON.parse(readFileSync(results, 'utf8'))
      .testResults) {
      const file = name.slice(this.root.length + 1);
      const failedByItself =
        runner === 'jest' ? message.includes('Test suite failed to run') : message !== '';
      if (status === 'failed' && failedByItself) run.files[file] = plain(message);
      for (const { title, fullName, status, failureMessages } of assertionResults) {
        let key = title in run.tests ? fullName : title;
        // The rows of a `test.each` may share a title, and none may hide another's failure.
        while (key in run.tests) key += ' (again)';
        run.tests[key] = {
          status: status === 'pending' ? 'skipped' : status,
          message: plain((failureMessages ?? []).join('\n')),
          file,
        };
      }
    }
    return run;
  }
}

/** Runs a fixture folder once in a project of its own. */
export async function runFixture(fixture: string, options?: RunOptions) {
  const project = new Project(fixture);
  try {
    return await project.run(options);
  } finally {
    project.remove();
  }
}

/** The messages of the tests that failed, by title, and of the files that did, by name. */
export function failuresOf({ tests, files }: Run, file = '') {
  const failed = Object.entries(tests).filter(
    ([, test]) => test.status === 'failed' && test.file.includes(file),
  );
  const broken = Object.entries(files).filter(([name]) => name.includes(file));
  return Object.fromEntries([...failed.map(([title, { message }]) => [title, message]), ...broken]) as Record<
    string,
    string
  >;
}

export function countPassed({ tests }: Run, file = '') {
  return Object.values(tests).filter((test) => test.status === 'passed' && test.file.includes(file)).length;
}
