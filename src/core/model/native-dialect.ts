import { quietly } from '../base/mode.js';
import { isAsync } from '../base/values.js';
import type { Dialect } from './member.js';
import { valueOf } from './registry.js';

/** mockwright's own API. */
export const NATIVE_DIALECT: Dialect = {
  isNative: true,
  emptyAnswer({ member, kind }) {
    if (kind === 'read') return valueOf(member);
    return kind === 'call' && isAsync(member.original?.value) ? quietly(() => Promise.resolve()) : undefined;
  },
  isClearedByRunner: true,
  isResetByRunner: false,
  stubLine: ({ call }) => `when(() => ${call}).thenReturn(value)`,
  anyArgument: 'any()',
};
