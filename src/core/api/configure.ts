import { misuse } from '../base/errors.js';
import type { Settings } from '../model/settings.js';
import { state } from '../model/state.js';
import { BOOLEAN, checkArgument, checkOptions, DEFAULTS, LENIENCY, OBJECT, type Rule } from './validation.js';

const RULES: Record<keyof Settings, Rule> = {
  strict: BOOLEAN,
  lenient: LENIENCY,
  defaults: DEFAULTS,
  snapshotArguments: BOOLEAN,
  locations: BOOLEAN,
  maxInvocations: {
    wanted: 'a whole number above 0, or Infinity',
    accepts: (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
  },
};

/**
 * Sets defaults for the rest of the test file, usually from a setup file.
 * @example configure({ strict: true });
 */
export function configure(settings: Settings): void {
  checkArgument('configure()', settings, OBJECT);
  if ('inconclusive' in settings)
    throw misuse('The setting "inconclusive" is gone: an inconclusive check now always fails. Remove it.');
  checkOptions('configure()', settings, RULES);
  // This may come before the adapter is installed for the file, which must not undo it.
  state.runner?.leaveFinishedFile?.();
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  state.settings = { ...state.settings, ...Object.fromEntries(given) };
}
