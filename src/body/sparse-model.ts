import { InputError, type Warn } from '../errors.js';
import type { Label } from '../formats/entry-list.js';
import { type Matrix, zeros } from '../linalg/matrix.js';
import { type SparseMatrix, select, toDense } from '../linalg/sparse/sparse-matrix.js';
import { counted, listed } from '../wording.js';
import type { Body } from './body.js';
import { checkBody, checkSize } from './check.js';
import { boundaryNodes, describeCoordinate } from './coordinates.js';
import { OffAxisError, rotateDirections } from './rotate.js';

/**
 * A body as a solver wrote it: of any size, and with each node's directions in that node's own frame.
 * Its nodesets may list nodes that have no coordinates, such as fixed ones.
 */
export interface SparseModel extends Pick<Body, 'source' | 'cbmap' | 'nodes' | 'nodesets'> {
  readonly M: SparseMatrix;
  readonly K: SparseMatrix;
  readonly C?: SparseMatrix;
  /** For each node whose frame is not the global one, a matrix whose columns are its axes. */
  readonly frames?: ReadonlyMap<number, Matrix>;
}

/** The model as it stands, with every node on the boundary. */
export function denseBody({ M, K, C, frames, ...layout }: SparseModel & Pick<Body, 'recovery'>): Body {
  checkSize(M.size, layout.source);
  const boundary = new Set(boundaryNodes(layout));
  const nodesets = layout.nodesets
    .map((nodeset) => ({ ...nodeset, nodes: nodeset.nodes.filter((node) => boundary.has(node)) }))
    .filter(({ nodes }) => nodes.length > 0);
  if (nodesets.length === 0) nodesets.push({ number: 1, name: 'boundary', nodes: [...boundary] });
  // Turning makes a matrix symmetric, so the check comes first.
  return inGlobalFrame(checkBody({ ...layout, nodesets, M: toDense(M), K: toDense(K), C: C && toDense(C) }), frames);
}

/** The model as a body without matrices, for code that reads only its nodes. */
export function outlineOf({ source, cbmap, nodes, nodesets }: Omit<SparseModel, 'M' | 'K'>): Body {
  return { source, cbmap, nodes, nodesets, M: zeros(0), K: zeros(0) };
}

export function inGlobalFrame(body: Body, frames: SparseModel['frames']): Body {
  if (!frames?.size) return body;
  try {
    return rotateDirections(body, (node) => frames.get(node));
  } catch (error) {
    if (!(error instanceof OffAxisError)) throw error;
    throw new InputError(
      `${error.lack}, in a coordinate system that is oblique to the global one. Retain all three, or give the grid CD = 0.`,
    );
  }
}

/** Solvers number their modal coordinates as points of their own, and a body does not. */
export function cbmapOfLabels(labels: readonly Label[]): Body['cbmap'] {
  return labels.map((label) => (label[1] === 0 ? [0, 0] : label));
}

/** The coordinates that some matrix touches. */
export function usedCoordinates({ M, K, C, cbmap }: SparseModel): number[] {
  return [...cbmap.keys()].filter((i) => [M, K, C].some((a) => a && a.start[i + 1] > a.start[i]));
}

/** Leaves out the others, such as spare modal points and the rotations of a solid's grids. */
export function withoutIdleCoordinates(model: SparseModel, warn: Warn): SparseModel {
  const { M, K, C, cbmap } = model;
  const kept = usedCoordinates(model);
  if (kept.length === cbmap.length) return model;
  const used = new Set(kept);
  const idle = [...cbmap.keys()].filter((i) => !used.has(i)).map((i) => describeCoordinate(model, i));
  warn(
    `${model.source}: left out ${counted(idle.length, 'coordinate')} with neither mass nor stiffness: ${listed(idle, 4)}.`,
  );
  return {
    ...model,
    M: select(M, kept),
    K: select(K, kept),
    C: C && select(C, kept),
    cbmap: kept.map((i) => cbmap[i]),
  };
}
