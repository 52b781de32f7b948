import { realpathSync } from 'node:fs';
import { switchImports } from './imports.js';
import { Project } from './project.js';
import { addSetupEntries } from './setup-entries.js';
import { summaryOf } from './summary.js';
import { addTypes } from './types.js';

export async function migrate(isDryRun: boolean): Promise<number> {
  const project = new Project(realpathSync(process.cwd()), isDryRun);
  // An edit that no tool has confirmed yet must not outlast an interruption.
  process.on('exit', () => project.takeBack());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => {
      project.takeBack();
      console.log(
        `Interrupted. Run the command again to finish.\n\n${summaryOf(project, 'Nothing has been changed.')}`,
      );
      process.exit(1);
    });

  switchImports(project);
  await project.keep();
  const setUps = await addSetupEntries(project);
  await project.keep();
  await addTypes(project, setUps);
  console.log(summaryOf(project));
  return project.hasWriteFailed ? 1 : 0;
}
