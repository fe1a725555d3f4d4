import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** A collection takes some milliseconds, which small points should not each pay. */
const POINTS_BETWEEN = 16;

let points = 0;

/**
 * Call after each point. A run leaves WebAssembly memories and compiled code behind, which V8 would let pile up for
 * hundreds of small points, in every worker, before it thought them worth a full collection.
 */
export function tidyUp(): void {
  if (++points % POINTS_BETWEEN > 0) return;
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc?.()');
}
