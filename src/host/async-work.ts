import { builtin } from './node.js';

const process = builtin('process');

/** From Node 24, an async context costs a promise next to nothing. */
export function isContextCostly(): boolean {
  return parseInt(process?.versions.node ?? '', 10) < 24;
}

/** Whether a server is listening in this process. */
export function isServing(): boolean {
  return process!.getActiveResourcesInfo().includes('TCPServerWrap');
}

/** Calls `count` for each promise, timer or request that is made. Gives what ends that. */
export function countResources(count: () => void): () => void {
  const hook = builtin('async_hooks')!.createHook({ init: count }).enable();
  return () => void hook.disable();
}
