import { quietly } from '../base/mode.js';
import { isAsync } from '../base/values.js';
import type { Dialect } from './member.js';
import { valueOf } from './registry.js';

/** mockwright's own API. */
export const NATIVE_DIALECT: Dialect = {
  emptyAnswer({ member, kind }) {
    if (kind === 'read') return valueOf(member);
    return kind === 'call' && isAsync(member.original?.value) ? quietly(() => Promise.resolve()) : undefined;
  },
  constructsMocks: true,
  hidesProbedNames: true,
  isComparedByProperties: false,
  judgesLiveArguments: false,
  handlesRejections: false,
  keepsCallsOutsideTests: false,
  isClearedByRunner: true,
  isResetByRunner: false,
  spiesPassForRunnerMocks: true,
  hasStubCounts: true,
  stubLine: ({ call }) => `when(() => ${call}).thenReturn(value)`,
  anyArgument: 'any()',
};
