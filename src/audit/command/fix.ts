import { applyEdits } from '../../syntax/edits.js';
import { noticeSignals, writeText } from '../../syntax/project-files.js';
import type { DeadLine } from './dead-stubs.js';
import { TestCommand } from './run.js';
import { append, shownPath, Source } from './sources.js';
import type { Tally } from './tally.js';

export interface Outcome {
  removed: Set<DeadLine>;
  /** What has gone wrong, as sentences. */
  failures: string[];
}

const usedIn = ({ stubs }: Tally): number => [...stubs.values()].filter(({ isUsed }) => isUsed).length;

/** Removes the lines, runs the tests again, and puts every file back unless that run is as good as the first. */
export async function fix(lines: DeadLine[], command: TestCommand, before: Tally): Promise<Outcome> {
  const bySource = new Map<Source, DeadLine[]>();
  for (const line of lines) append(bySource, line.source, line);
  const [written, failures] = [new Map<Source, string>(), [] as string[]];
  function tryTo(what: string, { path }: Source, work: () => void): void {
    try {
      work();
    } catch (error) {
      failures.push(`${shownPath(path)} could not be ${what} (${(error as Error).message}).`);
    }
  }
  for (const [source, own] of bySource) {
    // The lines of one statement each have its edit.
    const edits = new Map(own.flatMap(({ removals }) => removals.map(({ node, edit }) => [node, edit])));
    const text = applyEdits(source.text, [...edits.values()]);
    await noticeSignals();
    if (command.abortStatus) break;
    tryTo('changed, and is as it was', source, () => {
      writeText(source.path, source.text, text);
      written.set(source, text);
    });
  }
  await noticeSignals();
  if (written.size > 0 && !command.abortStatus) {
    console.log('\nmockwright runs the tests again, without the dead stubs.\n');
    const after = await command.run();
    const isSame = [...before.passed].every(([file, tests]) => after.passed.get(file) === tests);
    // A stub that was used is gone if a line number was wrong.
    if (after.status === 0 && isSame && usedIn(after) >= usedIn(before) && !command.abortStatus)
      return {
        removed: new Set([...written.keys()].flatMap((source) => bySource.get(source) ?? [])),
        failures,
      };
    failures.push(
      'Without the stubs the same tests did not pass in the same way, so the files were put back.',
    );
  }
  for (const [source, text] of written)
    tryTo('put back', source, () => writeText(source.path, text, source.text));
  return { removed: new Set(), failures };
}
