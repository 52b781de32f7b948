import { type Key, shared } from '../../core/api/helpers.js';

/** The settings of `JestMockExtended.configure` and `VitestMockExtended.configure`. */
export interface GlobalConfig {
  /** Names that mocks leave `undefined`. Default: `['then']`. */
  ignoreProps?: (string | number | symbol)[];
}

const DEFAULT_CONFIG: GlobalConfig = { ignoreProps: ['then'] };

const current = shared('mock-extended config', () => ({ config: DEFAULT_CONFIG }));

/** Sets and resets the settings of all mocks of this entry. */
export const JestMockExtended = {
  DEFAULT_CONFIG,
  configure(config: GlobalConfig): void {
    current.config = { ...DEFAULT_CONFIG, ...config };
  },
  resetConfig(): void {
    current.config = DEFAULT_CONFIG;
  },
};

/** The same as `JestMockExtended`. */
export const VitestMockExtended = JestMockExtended;

export function isIgnored(key: Key): boolean {
  return key === Symbol.iterator || current.config.ignoreProps?.includes(key) === true;
}
