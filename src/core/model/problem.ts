import type { Sides } from '../base/errors.js';
import type { Site } from '../base/location.js';
import type { Member } from './member.js';
import type { Pattern } from './pattern.js';

/** One reason for a test to fail. */
export interface Problem {
  member: Member | undefined;
  /** Lazy, because a report shows only the first few of what may be thousands. */
  text(): string;
  /** The line that the runner's code frame should show. */
  site: Site | undefined;
  isMisuse?: boolean;
  /** The pattern of the stub or action, if the problem is that it is unmet. */
  unmet?: Pattern;
  sides?(): Sides | undefined;
}
