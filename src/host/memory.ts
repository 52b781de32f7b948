import { builtin } from './node.js';

const MEGABYTE = 2 ** 20;
const IN_A_BROWSER = 2048 * MEGABYTE;

export function heapLimit(): number {
  const v8 = builtin('v8');
  if (!v8) return IN_A_BROWSER;
  // V8 reports one limit, which includes the space for new objects. A log cannot stay there.
  const forNewObjects = (parseInt(builtin('process')!.versions.node, 10) > 22 ? 192 : 48) * MEGABYTE;
  const { heap_size_limit: limit } = v8.getHeapStatistics();
  return Math.max(limit - forNewObjects, limit / 4);
}
