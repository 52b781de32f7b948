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

export const DEFAULT_SETTINGS: Required<Settings> = {
  strict: false,
  lenient: false,
  snapshotArguments: true,
  locations: true,
  maxInvocations: 2_000_000,
};
