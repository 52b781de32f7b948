/** How one scope stands with the limits that end an endless loop. */
export class LoopGuard {
  /** Set once a limit has been exceeded. */
  error: Error | undefined = undefined;
  /** How often the code has caught that error and gone on. */
  attempts = 0;
  failedConversions = 0;

  /** The bytes that the log keeps alive, up to the invocation at the time `measuredUpTo`. */
  heapBytes = 0;
  /** Those of buffers, which lie outside the heap. */
  binaryBytes = 0;
  measuredUpTo = 0;
  /** How many invocations are measured together, and how many more the next measurement waits for. */
  batch = 1;
  untilNextBatch = 0;
  /** The objects that have been counted lately, in two generations, so that remembering them takes little memory. */
  counted = new Set<object>();
  countedBefore = new Set<object>();
  /** The latest long string of each length. */
  readonly strings = new Map<number, string>();
  /** How many new objects are counted for one invocation. */
  objectsPerInvocation = 20_000;
}
