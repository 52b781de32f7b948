// Installs the package as a user would: in a folder outside the checkout, beside packages from the registry.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const repository = join(import.meta.dirname, '..');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'mockwright-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const newFolder = () => mkdtempSync(join(scratch, 'folder-'));

/** Throws if the command fails. */
export function run(command, args, options) {
  execFileSync(command, args, { cwd: repository, stdio: 'inherit', ...options });
}

/** Builds and packs the checkout, and gives the tarball's path. */
export function pack() {
  const folder = newFolder();
  run('npm', ['pack', '--loglevel=error', '--pack-destination', folder]);
  return join(folder, readdirSync(folder)[0]);
}

/** Gives the folder of a new project that has these packages. */
export function install(packages) {
  const folder = newFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run('npm', ['install', '--save-dev', '--no-audit', '--no-fund', '--loglevel=error', ...packages], {
    cwd: folder,
  });
  return folder;
}

/** As `install`, with another package manager. Also gives the command that runs the project's tools. */
export function installWith(manager, packages) {
  const [name, version] = manager;
  const tool = join(
    install([`${name === 'yarn' ? '@yarnpkg/cli-dist' : name}@${version}`]),
    'node_modules/.bin',
    name,
  );
  const folder = newFolder();
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  // Yarn does not read npm's settings.
  const registry = execFileSync('npm', ['config', 'get', 'registry'], { encoding: 'utf8' }).trim();
  const settings = {
    npmRegistryServer: registry,
    unsafeHttpWhitelist: [new URL(registry).hostname],
    enableTelemetry: false,
    enableImmutableInstalls: false,
    enableGlobalCache: false,
  };
  if (name === 'yarn') writeFileSync(join(folder, '.yarnrc.yml'), JSON.stringify(settings));
  run(tool, ['add', '-D', ...packages], { cwd: folder });
  return { folder, launcher: [tool, name === 'yarn' ? 'run' : 'exec'] };
}
