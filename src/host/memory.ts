import { builtin } from './node.js';

/** The part of the heap's limit that is for new objects, and cannot hold a log. */
const YOUNG_HEAP = 48 * 2 ** 20;

let collectGarbage: (() => void) | undefined;

export function memoryInUse(exactly: boolean): number {
  const v8 = builtin('v8');
  if (!v8) return 0;
  if (exactly) {
    v8.setFlagsFromString('--expose-gc');
    (collectGarbage ??= builtin('vm')!.runInNewContext('gc') as () => void)();
  }
  const { used_heap_size: heap, external_memory: external, heap_size_limit: limit } = v8.getHeapStatistics();
  return (heap + external) / (limit - YOUNG_HEAP);
}
