// Reads a script of package.json. Each command in it that names a runner is either followed or said to be unclear.
import { posix } from 'node:path';
import { parse } from 'shell-quote';
import { flagIn } from './flags.js';
import { RUNNERS, type TestRunner } from './runners.js';

/** One way to start a runner. */
export interface Start {
  runner: TestRunner;
  /** The folder that it runs in. */
  folder: string;
  args: string[];
  env: Record<string, string>;
}

export interface Reading {
  starts: Start[];
  /** Why the script may start a runner in a way that `starts` does not have. */
  doubts: string[];
}

/** Stands for a variable or a nested command, whose value only the script's own run has. */
const UNKNOWN = '\0';
/** Commands that start their argument as it is, or with the variables that are written out. */
const TRANSPARENT = /^(?:-.*|\w+=.*|cross-env|env|npx|bunx|npm|pnpm|yarn|run|exec|node|nyc|c8|.*\/node)$/;
const STARTS_NOTHING = /^(?:echo|rm|rimraf|mkdir|cd)$/;

/** The words of each command in a script. A word that is a quoted command, as `concurrently` takes one, counts as a command too. */
function commandsIn(script: string): string[][] {
  // A shell of Windows takes these backslashes for the separators of a path.
  const text = script.replace(/(?<=[\w.])\\(?=[\w.@])/g, '/').replace(/\$\([^)]*\)|`[^`]*`|%\w+%/g, UNKNOWN);
  const commands: string[][] = [[]];
  for (const word of parse(text, (name) => process.env[name] ?? UNKNOWN)) {
    if (typeof word === 'string') commands.at(-1)!.push(word);
    else if ('pattern' in word) commands.at(-1)!.push(word.pattern);
    else commands.push([]);
  }
  return commands.flatMap((words) => [
    words,
    ...words.filter((word) => /^[\w=-]+ /.test(word) && word !== text).flatMap(commandsIn),
  ]);
}

function runnerNamed(word: string): TestRunner | undefined {
  const name = /^(?:.*\/)?(?:_|ts-)?(\w+)(?:@[\w.^~]+|\.(?:[cm]?js|cmd))?$/.exec(word)?.[1];
  return RUNNERS.find((runner) => runner.name === name);
}

function assignmentsIn(words: string[]): Start['env'] {
  const pairs = words.map((word) => /^(\w+)=(.*)$/.exec(word.replaceAll(UNKNOWN, ''))?.slice(1));
  return Object.fromEntries(pairs.filter((pair) => pair !== undefined)) as Start['env'];
}

class ScriptReader implements Reading {
  readonly starts: Start[] = [];
  readonly doubts: string[] = [];

  constructor(private readonly scripts: Record<string, unknown>) {}

  read(script: string, outer: Omit<Start, 'runner'>, depth: number): void {
    let { folder, env } = outer;
    let hasSourced = false;
    const commands = commandsIn(script).filter((words) => words.length > 0);
    for (const words of commands) {
      const [first = '', second] = words;
      if (first === 'cd' && second) folder = posix.join(folder, second);
      if (first === 'export' || first === 'set') env = { ...env, ...assignmentsIn(words) };
      hasSourced ||= first === 'source' || first === '.';
      if (STARTS_NOTHING.test(first)) continue;
      const before = this.starts.length;
      const place = { folder, env, args: words === commands.at(-1) ? outer.args : [] };
      if (!this.readScriptCall(words, place, depth)) this.readStart(words, place);
      if (hasSourced && this.starts.length > before) this.doubts.push('it reads its variables from a file');
    }
  }

  /** `npm run test -- --config e2e.json` starts what that script starts, with more arguments. */
  private readScriptCall(
    words: string[],
    { folder, env, args }: Omit<Start, 'runner'>,
    depth: number,
  ): boolean {
    const at = words.findIndex((word) => /^(?:npm|pnpm|yarn)$/.test(word));
    if (at < 0) return false;
    const [name = '', ...rest] = words
      .slice(at + 1)
      .filter((word) => !/^(?:run|run-script|-s|--silent|--if-present)$/.test(word));
    if (/^(?:add|install|i|remove)$/.test(name)) return true;
    const own =
      words[at] === 'npm' ? rest.slice(0, rest.includes('--') ? rest.indexOf('--') : undefined) : [];
    if (
      Object.hasOwn(this.scripts, name) &&
      depth < 3 &&
      !own.some((word) => /^(?:-w|--workspace|--prefix)/.test(word))
    ) {
      const passed = rest.filter((word) => word !== '--');
      const inner = {
        folder,
        env: { ...env, ...assignmentsIn(words.slice(0, at)) },
        args: [...passed, ...args],
      };
      this.read(String(this.scripts[name]), inner, depth + 1);
      return true;
    }
    if (
      !words.some(runnerNamed) &&
      rest.includes('--') &&
      flagIn(rest, '--config', '-c') &&
      words.some((word) => word.includes('test'))
    )
      this.doubts.push("it passes a config to another package's script");
    return false;
  }

  private readStart(words: string[], { folder, env, args: passed }: Omit<Start, 'runner'>): void {
    // In `mocha --reporter mocha` or `--config test/jest.js`, the name after the flag is its value.
    const isValue = (index: number): boolean =>
      /^--?[a-z][\w-]*$/i.test(words[index - 1] ?? '') && !words[index]!.includes('node_modules/');
    const isCommand = (word: string): boolean => !word.includes('/') || word.includes('node_modules/');
    const at = words.findIndex((word, index) => runnerNamed(word) && isCommand(word) && !isValue(index));
    if (at < 0) {
      const named = words.map((word) => runnerNamed(word.replace(/^--?[\w-]+=/, ''))).find(Boolean);
      if (named) this.doubts.push(`it names ${named.name}, but not in a way that can be followed`);
      return;
    }
    const wrapper = words
      .slice(0, at)
      .find(
        (word) =>
          !TRANSPARENT.test(word) || /^(?:--(?:filter|cwd|dir|prefix|workspace|env-file)|-[CFw]$)/.test(word),
      );
    if (wrapper) this.doubts.push(`${wrapper} may give ${words[at]} another folder or other variables`);
    const args = [...words.slice(at + 1), ...passed];
    const isUnknown = (word: string | undefined): boolean => word?.includes(UNKNOWN) === true;
    if (isUnknown(folder) || isUnknown(flagIn(args, '--config', '-c')))
      return void this.doubts.push('its folder or its config comes from a variable');
    this.starts.push({
      runner: runnerNamed(words[at]!)!,
      folder,
      env: { ...env, ...assignmentsIn(words.slice(0, at)) },
      args: args
        .filter((each, index) => words[at] !== 'ts-mocha' || ![each, args[index - 1]].includes('-p'))
        .map((each) => each.replaceAll(UNKNOWN, '')),
    });
  }
}

export function readScript(script: string, scripts: Record<string, unknown>, folder: string): Reading {
  const reader = new ScriptReader(scripts);
  try {
    reader.read(script, { folder, env: {}, args: [] }, 0);
  } catch {
    if (RUNNERS.some(({ name }) => script.includes(name))) reader.doubts.push('it does not parse');
  }
  return reader;
}
