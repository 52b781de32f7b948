// Without isolation, a helper module runs once, while the stubs from its top level end with the file that loaded it.
// Only a stack tells who declared a stub, so this warns and keeps nothing alive.

import { formatSite, type Site, userFrames } from '../../core/base/location.js';
import type { Scope } from '../../core/model/scope.js';
import { list } from '../../core/report/phrases.js';
import type { TrackedScope } from './tracker.js';

/** Where the stubs and spies of a file's top level were declared. */
export function topLevelSites(file: TrackedScope): Site[] {
  const { stubs, values } = file as Scope;
  return [...stubs.expectations, ...(values.options?.keys() ?? [])].flatMap(({ site }) => site ?? []);
}

/** The warning for those of an earlier file's sites that lie in a helper, and that the next file has not run again. */
export function lostHelperStubsMessage(
  earlierFile: string,
  earlier: Site[],
  now: Site[],
): string | undefined {
  const name = earlierFile.replace(/^.*[\\/]/, '');
  const repeated = new Set(now.map(formatSite));
  const lost = earlier
    .filter((site) => !userFrames(site).some((frame) => frame.includes(name)))
    .flatMap((site) => formatSite(site) ?? [])
    .filter((place) => !repeated.has(place));
  return list(
    'Without isolation a helper module runs only once. The stubs and spies from its top level have ended with\n' +
      'the file that loaded it. Export a function that declares them, and call that in each file:',
    [...new Set(lost)],
    String,
  );
}
