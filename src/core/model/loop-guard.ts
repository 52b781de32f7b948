/** The counters by which one scope notices an endless loop. */
export class LoopGuard {
  /** The error for the limit that the test has exceeded, if it has. */
  error: Error | undefined = undefined;
  /** How often the code has caught that error and gone on. */
  attempts = 0;
  failedConversions = 0;

  /** The bytes that the log keeps alive, up to the invocation at the time `measuredUpTo`. */
  heapBytes = 0;
  /** The bytes of the buffers that the log keeps alive. They lie outside the heap. */
  binaryBytes = 0;
  measuredUpTo = 0;
  /** How many invocations lie between two looks at the memory, and how many bytes were in use at the last. */
  batch = 1;
  lastMemory = 0;
  /** The objects that have been counted lately, in two generations, so that remembering them takes little memory. */
  counted = new Set<object>();
  countedBefore = new Set<object>();
  /** The latest long string of each length. */
  readonly strings = new Map<number, string>();
  /** How many new objects are counted for one invocation. */
  objectsPerInvocation = 20_000;
}
