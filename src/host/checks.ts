import { blockProblems, checkScope, noteFor, unreportedError } from '../core/scope/check.js';
import { state } from '../core/state.js';
import { expectMatchers } from '../matchers/expect.js';

state.checks ??= { checkScope, noteFor, blockProblems, unreportedError, expectMatchers };
