import { misuse } from '../../base/errors.js';
import { formatSite, type Site, userFrames } from '../../base/location.js';
import { currentMode } from '../../base/mode.js';
import { ownerOf } from '../../model/backing.js';
import type { Member, Mock, SetUp } from '../../model/member.js';
import { platform } from '../../model/platform.js';
import { fileScopeOf, type Scope } from '../../model/scope.js';
import { currentScope } from '../../model/state.js';
import { lostSetUpMessage } from '../../report/doubts.js';
import { leakMessage } from '../../report/violations.js';
import { applyClearAllMocks } from './reset.js';
import { violation } from './violation.js';

/** The scope in which a stub or a check of `member` counts. Throws if its mock has leaked from another test. */
export function scopeFor(member: Member): Scope {
  const scope = currentScope();
  applyClearAllMocks(scope);
  return scopeByOwner(scope, member);
}

/**
 * The scope in which the code's own use of `member` counts, while `current` runs. A failed test leaves
 * work behind, and blaming the next test for that would bury the real failure.
 */
export function scopeOfUse(current: Scope, member: Member): Scope {
  const owner = ownerOf(member.mock);
  return owner.failed ? owner : scopeByOwner(current, member);
}

function scopeByOwner(current: Scope, member: Member): Scope {
  const owner = ownerOf(member.mock);
  if (current.kind === 'manual' && member.mock.dialect.isNative) requireAdapter();
  if (member.mock.setUps?.[0]?.file.ended) requireSetUp(current, member);
  if (owner === current || owner.kind !== 'test') return current;
  // The body of a timed-out test is still running, and goes on to stub and verify.
  if (owner.timedOut) return owner;
  // A callback may have no async context, or a stale one. The mock of a running test still says whose call it is.
  if (current.kind !== 'test' || current.ended) return owner.ended ? current : owner;
  throw violation(current, member, (site) => leakMessage(member, site));
}

/** Without its setup entry, a runner would neither check nor clear a mock. */
export function requireAdapter(): void {
  const text = currentScope().kind === 'manual' && platform().whyUnchecked();
  if (text) throw misuse(text);
}

/**
 * To be called for a stub or a replacement. Where test files share their modules, a helper runs once. Its mocks then
 * outlive the file that loaded it, and what it has set up does not.
 */
export function noteSetUp(scope: Scope, mock: Mock, site: Site | undefined): void {
  const isLoading = scope.kind === 'block' || mock.madeIn === scope;
  if (isLoading && ownerOf(mock).kind !== 'test')
    (mock.setUps ??= []).push({ file: fileScopeOf(scope), site });
}

/** Only its stack tells whether a helper's top level or a test file has declared a stub. */
function requireSetUp(current: Scope, member: Member): void {
  const { mock } = member;
  if (current.kind !== 'test' || current.ended || currentMode() === 'describing') return;
  const all = mock.setUps ?? [];
  const live = all.filter(({ file }) => !file.ended);
  const repeated = new Set(live.map(({ site }) => formatSite(site)));
  const isLost = ({ file: { ended, filePath }, site }: SetUp): boolean =>
    ended &&
    site !== undefined &&
    !repeated.has(formatSite(site)) &&
    !userFrames(site).some((frame) => filePath && frame.includes(filePath.replace(/^.*[\\/]/, '')));
  const lost = all.find(isLost);
  if (lost) throw violation(current, member, () => lostSetUpMessage(member, lost.site));
  mock.setUps = live;
}
