// Runs in a process of its own, in the project. It prints what the project's Vitest or Mocha makes of its config, and runs no test.
// Its arguments are the runner's name, the runner's package.json, and the runner's own arguments.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { flagIn } from './flags.js';
import type { ResolvedProject } from './resolve.js';

const [name, manifest, ...args] = process.argv.slice(2) as [string, string, ...string[]];
const require = createRequire(realpathSync(manifest));

interface VitestProject {
  name: string;
  config: { root: string; setupFiles: string[] };
  vite: { config: { configFile?: string } };
}

interface VitestApi {
  parseCLI(argv: string[], options: object): { options: object };
  createVitest(mode: 'test', options: object): Promise<VitestProject & { projects: VitestProject[] }>;
}

async function askVitest(): Promise<ResolvedProject[]> {
  Object.assign(process.env, { TEST: 'true', VITEST: 'true', NODE_ENV: process.env.NODE_ENV ?? 'test' });
  const api = (await import(pathToFileURL(require.resolve('vitest/node')).href)) as VitestApi;
  const { options } = api.parseCLI(['vitest', ...args], { allowUnknownOptions: true });
  const vitest = await api.createVitest('test', {
    ...options,
    run: true,
    watch: false,
    api: false,
    ui: false,
  });
  return vitest.projects.map(({ name, config, vite }) => ({
    name,
    root: config.root,
    setupFiles: config.setupFiles,
    configs: [vite.config.configFile, vitest.vite.config.configFile].flatMap((file) => file || []),
    tsconfigs: [],
  }));
}

/** Mocha 12 has renamed its files. */
function mochaModule<T>(stem: string): T {
  const path = join(dirname(manifest), 'lib/cli', stem);
  return require(existsSync(`${path}.cjs`) ? `${path}.cjs` : path) as T;
}

interface MochaConfig {
  require?: string | string[];
  extends?: string;
}

function askMocha(): ResolvedProject[] {
  const loader = mochaModule<{ findConfig(): string | undefined; loadConfig(path: string): MochaConfig }>(
    'config',
  );
  let options = mochaModule<{ loadOptions(argv: string[]): MochaConfig }>('options').loadOptions(args);
  const own = args.includes('--no-config') ? undefined : (flagIn(args, '--config') ?? loader.findConfig());
  const configs = own ? [resolve(own)] : [];
  // Mocha applies `extends` later, and takes `require` from the nearest config that has one.
  for (
    let folder = process.cwd(), depth = 0;
    !options.require?.length && options.extends && depth < 20;
    depth++
  ) {
    const base = existsSync(resolve(folder, options.extends))
      ? resolve(folder, options.extends)
      : createRequire(join(folder, 'index.js')).resolve(options.extends);
    options = loader.loadConfig(base);
    folder = dirname(base);
    if (options.require?.length) configs.unshift(base);
  }
  const setupFiles = [options.require ?? []]
    .flat()
    .map((each) => (existsSync(each) || each[0] === '.' ? resolve(each) : each));
  return [{ name: '', root: process.cwd(), setupFiles, configs, tsconfigs: [] }];
}

const projects = name === 'vitest' ? await askVitest() : askMocha();
// The config may have printed something, and may have left a server running.
process.stdout.write(`\n${JSON.stringify({ projects })}\n`, () => process.exit(0));
