import { state } from './state.js';
import { BOOLEAN, checkArgument, checkOptions, OBJECT, type Rule } from './validation.js';

/** The defaults that `configure` sets. */
export interface Settings {
  /** The `strict` option of mocks made from now on. Default `false`. */
  strict?: boolean;
  /** The `lenient` option of mocks made from now on. Default `false`. */
  lenient?: boolean;
  /** Whether arguments are judged as they were at the call. Default `true`. */
  snapshotArguments?: boolean;
  /** Whether stubs and calls remember their `file:line`. Default `true`. */
  locations?: boolean;
  /** How many invocations one test may log. Default 2,000,000. */
  maxInvocations?: number;
}

const RULES: Record<keyof Settings, Rule> = {
  strict: BOOLEAN,
  lenient: BOOLEAN,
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
  checkOptions('configure()', settings, RULES);
  // This may come before the adapter is installed for the file, which must not undo it.
  state.runner?.leaveFinishedFile?.();
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  state.settings = { ...state.settings, ...Object.fromEntries(given) };
}
