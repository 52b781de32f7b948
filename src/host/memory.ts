import { builtin } from './node.js';

const MEGABYTE = 2 ** 20;
const IN_A_BROWSER = 2048 * MEGABYTE;

let v8: ReturnType<typeof builtin<'v8'>>;

export function heapLimit(): number {
  if (!(v8 ??= builtin('v8'))) return IN_A_BROWSER;
  // V8 reports one limit, which includes the space for new objects. A log cannot stay there.
  const forNewObjects = (parseInt(builtin('process')!.versions.node, 10) > 22 ? 192 : 48) * MEGABYTE;
  const { heap_size_limit: limit } = v8.getHeapStatistics();
  return Math.max(limit - forNewObjects, limit / 4);
}

export function memoryInUse(): { heap: number; buffers: number } {
  const statistics = (v8 ??= builtin('v8'))?.getHeapStatistics();
  // A browser does not tell, so there every long log is measured.
  return { heap: statistics?.used_heap_size ?? IN_A_BROWSER, buffers: statistics?.external_memory ?? 0 };
}
