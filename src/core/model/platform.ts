import type { Site } from '../base/location.js';
import { shared } from '../base/shared.js';
import type { Backing } from './backing.js';
import type { Member, Typing } from './member.js';
import type { Options } from './options.js';
import type { PromiseHooks, RunnerMockApi, Timers } from './runner.js';
import type { BareRead, Problem } from './scope-data.js';

/** What the source says of a mock. */
export interface WrittenName {
  variable: string | undefined;
  type?: string | undefined;
}

/** What the kernel needs from the host and from the features. The main entry supplies it. */
export interface Platform {
  /** The real timers, whatever the test has faked. */
  timers: Timers;
  /** How many bytes of long-lived objects the process may have. */
  heapLimit(): number;
  /** The bytes that the whole process has in use. */
  memoryInUse(): { heap: number; buffers: number };
  /** Gives the function that removes the hooks again. Nothing in a browser. */
  hookPromises(hooks: PromiseHooks): (() => void) | undefined;
  /** Where no adapter covers the running code: what is missing, if a runner that has an adapter is running it. */
  whyUnchecked(): string | undefined;
  /** Prints past the runner's console, which would add a stack. */
  printNotice(text: string): void;
  /** The path of a file that a stack names. */
  pathOf(file: string): string;
  sourceLine(file: string, line: number): string | undefined;
  runnerMockApi: RunnerMockApi;
  /** The type of the mock that is made at a site, for the option `defaults`. */
  typingAt(site: Site, options: Options): Typing;
  /** The problems among a scope's bare reads, by the declared types of their members. */
  judgeBareReads(reads: [Member, BareRead][], isInSetUp: boolean): Problem[];
  /** A backing that also answers by the type. */
  withDefaults(backing: Backing): Backing;
  /** Why a callback with this source, which has thrown or used no mock, may not have reached a spy. */
  whyUnreached(source: string, error?: unknown): string | undefined;
  /** For a report: what the source calls the mock that is made, or checked, at a site. */
  nameAt(site: Site, role: 'mock' | 'subject'): WrittenName | undefined;
  /** The mocked module that a runner has wrapped in this object. */
  moduleBehind(value: object): Member | undefined;
}

const supplied = shared('platform', (): { platform?: Platform } => ({}));

export function supplyPlatform(given: Platform): void {
  supplied.platform ??= given;
}

export function platform(): Platform {
  // Mocks and matchers come from the main entry, so it has been loaded by the time this is asked.
  return supplied.platform!;
}
