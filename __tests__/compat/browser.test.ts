import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { countPassed, failuresOf, Project, SLOW } from '../support/project';

const project = new Project('browser');
afterAll(() => project.remove());

function findChromium() {
  const paths = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = paths.find(existsSync);
  if (!found) throw new Error('This test needs chromium on the PATH.');
  return found;
}

test(
  "Vitest's browser mode checks and clears, and says what it cannot do",
  async () => {
    const launchOptions = {
      executablePath: findChromium(),
      args: [
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--disable-quic',
      ],
    };
    // Vitest prefers this name to that of the config which `run` writes.
    project.write(
      'vitest.config.ts',
      `import { playwright } from '@vitest/browser-playwright';
      const provider = playwright(${JSON.stringify({ launchOptions })});
      const browser = { enabled: true, headless: true, screenshotFailures: false, provider, instances: [{ browser: 'chromium' }] };
      // Vite's scan for dependencies misses a folder with parentheses in its name.
      export default { optimizeDeps: { include: ['mockwright'] }, test: { setupFiles: ['mockwright/vitest'], browser } };`,
    );
    const run = await project.run();
    expect(failuresOf(run)).toEqual({
      'leaves a stub unused': expect.stringMatching(/Stub never used: .*\n {2}declared at smoke.test.ts\n/),
      'asks for defaults': expect.stringContaining('the compiler cannot run in a browser'),
      'uses a mock beside another test': expect.stringContaining('Concurrent tests cannot be told apart'),
    });
    expect(countPassed(run)).toBe(5);
  },
  SLOW,
);
