import { mockModule } from '../core/api/mock-module.js';
import { dataOf } from '../core/engine/answer/data.js';
import {
  blockProblems,
  checkScope,
  errorForThrownMock,
  noteFor,
  unreportedError,
} from '../core/engine/judge/check.js';
import { applyClearAllMocks, applyClearSettings } from '../core/engine/scope/reset.js';
import { state } from '../core/model/state.js';
import { expectMatchers } from '../matchers/expect.js';
import { prepare } from './prepare.js';

state.checks ??= {
  checkScope,
  noteFor,
  blockProblems,
  applyClearAllMocks,
  applyClearSettings,
  unreportedError,
  errorForThrownMock,
  dataOf,
  prepare,
  expectMatchers,
  mockModule,
};
