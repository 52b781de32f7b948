import type { Leniency } from './options.js';

/** The defaults that `configure` sets. */
export interface Settings {
  /** The `strict` option of mocks made from now on. Default `false`. */
  strict?: boolean;
  /** The `lenient` option of mocks made from now on. Default `false`, and `true` for those of the drop-in entries. */
  lenient?: Leniency;
  /** The `defaults` option of mocks made from now on. A mock whose type cannot be known stays a plain one. Default `false`. */
  defaults?: boolean | 'deep';
  /** Whether arguments are compared as they were at the call. Default `true`. */
  snapshotArguments?: boolean;
  /** Whether stubs and calls remember their `file:line`. Default `true`. */
  locations?: boolean;
  /** How many invocations one test may log. Default 2,000,000. */
  maxInvocations?: number;
}

/** `lenient` stays unset, because its default depends on the entry. */
export type CurrentSettings = Required<Omit<Settings, 'lenient'>> & Pick<Settings, 'lenient'>;

export const DEFAULT_SETTINGS: CurrentSettings = {
  strict: false,
  defaults: false,
  snapshotArguments: true,
  locations: true,
  maxInvocations: 2_000_000,
};
