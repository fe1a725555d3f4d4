import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { listed } from '../wording.js';
import type { Body, Nodeset } from './body.js';

export interface KeptNodes {
  /** The nodes whose recovery rows are to be stored. */
  readonly nodes: readonly number[];
  /** How many the body could recover. */
  readonly available: number;
  /** Nodesets that were too large to keep. */
  readonly leftOut: readonly Nodeset[];
}

/**
 * Every node that the body can recover, if their rows fit in `bytes`. Otherwise those asked for, and the nodes of as
 * many nodesets as fit, smallest first.
 */
export function nodesToKeep(body: Body, asked: readonly number[] = [], bytes: number = LIMITS.shapeBytes): KeptNodes {
  const { recovery } = body;
  const canRecover = (node: number): boolean => recovery?.has(node) ?? false;
  const unknown = asked.filter((node) => !canRecover(node) && !body.cbmap.some(([own]) => own === node));
  if (unknown.length > 0) {
    const cure = recovery ? 'Check the ids.' : "Give the job's Exodus output, with its mode shapes, as the mesh.";
    throw new InputError(`${body.source}: there is no OTM row or mode shape for node ${listed(unknown)}. ${cure}`);
  }
  const all = recovery?.nodes() ?? [];
  const most = bytes / (6 * body.cbmap.length * Float64Array.BYTES_PER_ELEMENT);
  if (all.length <= most) return { nodes: all, available: all.length, leftOut: [] };

  const kept = new Set(asked.filter(canRecover));
  const leftOut: Nodeset[] = [];
  for (const nodeset of body.nodesets.toSorted((a, b) => a.nodes.length - b.nodes.length)) {
    const more = nodeset.nodes.filter((node) => !kept.has(node) && canRecover(node));
    if (more.length > 0 && kept.size + more.length > most) leftOut.push(nodeset);
    else for (const node of more) kept.add(node);
  }
  return { nodes: [...kept], available: all.length, leftOut };
}
