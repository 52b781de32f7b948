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

export interface Launch extends Start {
  /** Why a new config file must not be made for it. */
  whyNoNewConfig: string | undefined;
  /** Such as `the script "test" of api/package.json`. Nothing if no script has it, and we only suppose it. */
  script: string | undefined;
}

export interface Reading {
  starts: Start[];
  /** Why the script may start a runner in a way that `starts` does not have. */
  doubts: string[];
}

/** Stands for a variable or a nested command, whose value only the script's own run has. */
const UNKNOWN = '\0';
/** Commands that start their argument as it is, or with the variables that are written out. */
const TRANSPARENT = /^(?:-.*|\w+=.*|cross-env|env|npx|bunx|bun|npm|pnpm|yarn|run|exec|node|nyc|c8|.*\/node)$/;
const STARTS_NOTHING = /^(?:echo|rm|rimraf|mkdir|cd)$/;

/**
 * The words of each command in a script. The start and the end of a subshell are commands of their own, `(` and `)`.
 * A word that is a quoted command, as `concurrently` takes one, counts as a subshell.
 */
function commandsIn(script: string): string[][] {
  const text = script
    // A shell of Windows takes these backslashes for the separators of a path.
    .replace(/(?<=[\w.])\\(?=[\w.@])/g, '/')
    .replace(/(?:\$\(|`)(?:(?:yarn|p?npm) bin|which|command -v) ?([\w-]*)[)`]\/?/g, 'node_modules/.bin/$1')
    .replace(/\$\([^)]*\)|`[^`]*`|%\w+%/g, UNKNOWN);
  const commands: string[][] = [[]];
  for (const word of parse(text, (name) => process.env[name] ?? UNKNOWN)) {
    if (typeof word === 'string') commands.at(-1)!.push(word);
    else if ('pattern' in word) commands.at(-1)!.push(word.pattern);
    else commands.push('op' in word && /^[()]$/.test(word.op) ? [word.op] : [], []);
  }
  const isCommand = (word: string): boolean => /^[\w=-]+ /.test(word) && word !== text;
  return commands.flatMap((words) => [
    words,
    ...words.filter(isCommand).flatMap((word) => [['('], ...commandsIn(word), [')']]),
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
    const subshells: Pick<Start, 'folder' | 'env'>[] = [];
    const commands = commandsIn(script).filter((words) => words.length > 0);
    for (const words of commands) {
      const [first = '', second] = words;
      if (first === '(') subshells.push({ folder, env });
      if (first === ')') ({ folder, env } = subshells.pop() ?? { folder, env });
      if (first === 'cd' && second) folder = second === '-' ? UNKNOWN : posix.join(folder, second);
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
    // `bun test` is Bun's own runner, and no script.
    const at = words.findIndex(
      (word, index) =>
        /^(?:npm|pnpm|yarn|--run)$/.test(word) || (word === 'bun' && words[index + 1] !== 'test'),
    );
    if (at < 0 || words.slice(0, at).some(runnerNamed)) return false;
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
    return false;
  }

  /** Whether the command's program is unknown, or it hands arguments on to a script that may be one of tests. */
  private mayStartTests(words: string[]): boolean {
    const start = words.slice(
      0,
      words.findIndex((word) => /^(?:--config|-c)(?:=|$)/.test(word)),
    );
    const startsRunner = (name: string): boolean =>
      Object.hasOwn(this.scripts, name) &&
      RUNNERS.some((runner) => String(this.scripts[name]).includes(runner.name));
    return (
      start.find((word) => !TRANSPARENT.test(word))?.includes(UNKNOWN) === true ||
      (start.includes('--') && start.some((word) => /test|^t$/.test(word) || startsRunner(word)))
    );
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
      else if (flagIn(words, '--config', '-c') && this.mayStartTests(words))
        this.doubts.push('it passes a config to a command that cannot be followed');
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
