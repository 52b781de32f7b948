import { misuse } from '../../core/base/errors.js';
import type { Site } from '../../core/base/location.js';
import { quietly } from '../../core/base/mode.js';
import { listIfLimit } from '../../core/engine/answer/limits.js';
import { describeOne, noteNamed, runDescribing } from '../../core/engine/describe/describe.js';
import { Recorder } from '../../core/engine/describe/recorder.js';
import { register } from '../../core/engine/describe/register.js';
import { scopeFor } from '../../core/engine/scope/ownership.js';
import { unmetProblems } from '../../core/engine/scope/unmet.js';
import { NO_ANSWER } from '../../core/model/answer.js';
import { Expectation } from '../../core/model/expectation.js';
import { memberStateOf } from '../../core/model/member-states.js';
import type { Mock } from '../../core/model/member.js';
import type { Pattern } from '../../core/model/pattern.js';
import { optionsIn, type Scope, setOptionsIn } from '../../core/model/scope.js';
import { captureSite, countAssertion, currentScope } from '../../core/model/state.js';
import { errorFor } from '../../core/report/report.js';
import { ActionBuilder, type ActionStubbing, type Recording } from './action-builder.js';
import { ScriptAction } from './action.js';
import { Labels } from './labels.js';
import { SCRIPT_MISUSES } from './messages.js';

/** Adds the interaction that the callback describes to the script. By default it must happen exactly once. */
export interface ActionRecorder {
  <R, A extends unknown[] = []>(interaction: (...args: A) => R): ActionStubbing<R, A>;
  <R, A extends unknown[]>(member: abstract new (...args: A) => R): ActionStubbing<R, A>;
}

/** A recorded script that is being replayed. */
export interface Script {
  /** Checks now what the end of the test would: that every action is satisfied, with no violation. */
  verify(): void;
}

/** Runs the block, and gives its actions in order. None of them is in force yet. */
function recordActions(block: unknown): Expectation[] {
  const actions: Expectation[] = [];
  const recording: Recording = { labels: new Labels(), isOver: false };
  const bare = new Recorder(true);

  function add(pattern: Pattern, site: Site | undefined): ActionBuilder {
    const expectation = new Expectation(pattern, site, false);
    const own = (expectation.action = new ScriptAction(expectation));
    actions.push(expectation);
    return new ActionBuilder(expectation, own, recording);
  }

  function addBareActions(): void {
    for (const { pattern, site } of bare.described.splice(0)) {
      if (pattern.kind === 'read') continue;
      noteNamed(pattern);
      add(pattern, site);
    }
  }

  function action(interaction: unknown): ActionBuilder {
    if (recording.isOver) throw misuse(SCRIPT_MISUSES.lateAction);
    addBareActions();
    return add(describeOne('action()', interaction), captureSite(action));
  }

  try {
    runDescribing('record()', bare, block, action);
    addBareActions();
  } finally {
    recording.isOver = true;
  }
  recording.labels.check();
  return actions;
}

function startReplay(scope: Scope, actions: Expectation[], mocks: Set<Mock>): void {
  for (const expectation of actions) {
    if (expectation.steps.length === 0) expectation.steps.push({ answer: NO_ANSWER, count: undefined });
    expectation.updateBounds();
  }
  // A forbidden chain, such as `db.table().drop()` with `never()`, allows its start `db.table()` only if no other
  // action counts that start.
  const started = new Set(actions.map((each) => !each.forbids() && each.pattern.via?.member.canonical));
  for (const expectation of actions) {
    const hasOwnStarts = !expectation.forbids() || !started.has(expectation.pattern.via?.member.canonical);
    register(scope, expectation, hasOwnStarts);
    (memberStateOf(scope, expectation.pattern.member).actions ??= []).push(expectation);
    listIfLimit(scope, expectation);
  }
  for (const mock of mocks) {
    const options = optionsIn(scope, mock);
    if (options) setOptionsIn(scope, mock, { ...options, strict: true });
  }
}

/**
 * Records a script of expected actions and starts its replay. The mocks that it names are strict
 * for the rest of the test.
 * @example
 * record((action) => {
 *   action(() => file.read()).thenReturn('data').label('read');
 *   action(() => file.close()).dependsOn('read');
 * });
 */
export function record(block: (action: ActionRecorder) => void): Script {
  if (currentScope().kind === 'block') throw misuse(SCRIPT_MISUSES.shared);
  const actions = recordActions(block);
  if (!actions[0]) throw misuse(SCRIPT_MISUSES.empty);
  const scope = scopeFor(actions[0].pattern.member);
  const mocks = new Set(actions.map(({ pattern }) => pattern.member.mock));
  startReplay(scope, actions, mocks);
  return {
    verify(): void {
      countAssertion();
      const violations = scope.problems.violations.filter(({ member }) => member && mocks.has(member.mock));
      const error = quietly(() => errorFor([...violations, ...unmetProblems(scope, actions)]));
      if (error) throw error;
    },
  };
}
