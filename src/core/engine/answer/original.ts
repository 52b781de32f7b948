import { quietly } from '../../base/mode.js';
import { shared } from '../../base/shared.js';
import type { AnyFunction } from '../../base/values.js';
import { isCall, type Invocation } from '../../model/invocation.js';
import { rootOf, type Interaction, type Member, type Mock } from '../../model/member.js';
import type { AsyncContext } from '../../model/runner.js';
import { platform } from '../../model/state.js';

/** The spies whose real methods are running, innermost first. */
interface Running {
  mock: Mock;
  outer: Running | undefined;
}

const tracking = shared('running originals', () => ({
  onStack: undefined as Running | undefined,
  /** Follows them past an `await`. It slows every promise, so it is on only while an object is patched. */
  context: undefined as AsyncContext<Running> | undefined,
  patched: 0,
}));

/** For a call that `promisify` makes: what to run in place of the real function, by the callback that ends its arguments. */
export const detours = shared('detours', () => new WeakMap<object, () => unknown>());

/** To be called as an object is patched. Gives what to call when it is put back. */
export function followOriginals(): () => void {
  tracking.context ??= platform().createAsyncContext();
  tracking.patched++;
  return () => {
    if (--tracking.patched === 0) tracking.context?.disable();
  };
}

function runningNow(): Running | undefined {
  return tracking.onStack ?? quietly(() => tracking.context?.getStore());
}

function includes(running: Running | undefined, mock: Mock): boolean {
  return running !== undefined && (running.mock === mock || includes(running.outer, mock));
}

export function isInsideOriginal({ mock }: Member): boolean {
  return includes(runningNow(), mock);
}

/** Calls or constructs a real function in a member's place. For a construction, `receiver` is `new.target`. */
export function invoke(real: unknown, { member, kind, args }: Interaction, receiver: unknown): unknown {
  const detour = detours.get(args.at(-1) as object);
  if (detour) return detour();
  if (kind === 'call') return Reflect.apply(real as AnyFunction, receiver, args);
  return Reflect.construct(
    real as AnyFunction,
    args,
    (receiver === member.value ? real : receiver) as AnyFunction,
  );
}

export function readOriginal({ original }: Member, receiver: unknown): unknown {
  return original?.get ? original.get.call(receiver) : original?.value;
}

/** Does to the real member what was done to the spy or the mocked class. */
export function runOriginal(interaction: Interaction, receiver: unknown): unknown {
  const { member, kind, args } = interaction;
  if (kind === 'read') return readOriginal(member, receiver);
  if (kind === 'assignment') return member.original?.set?.call(receiver, args[0]);
  return invoke(readOriginal(member, member.parent?.value), interaction, receiver);
}

/** As `runOriginal`, and keeps track of it so that an object's own field writes can be told apart. */
export function runTrackedOriginal(invocation: Invocation): unknown {
  const { mock } = invocation.member;
  const { onStack, context } = tracking;
  const outer = runningNow();
  const running = includes(outer, mock) ? outer! : { mock, outer };
  const run = (): unknown => runOriginal(invocation, invocation.receiver);
  tracking.onStack = running;
  try {
    // Whatever runs inside a global function, such as a timer's callback, is not the global object's own work.
    const isFollowed =
      context && mock.patch && isCall(invocation) && rootOf(invocation.member).value !== globalThis;
    return isFollowed ? context.run(running, run) : run();
  } finally {
    tracking.onStack = onStack;
  }
}
