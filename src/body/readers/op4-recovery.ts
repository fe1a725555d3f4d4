// The interior grids whose displacements a superelement's job asked for: the matrix MUG1, and its table TUG1.
import type { Warn } from '../../errors.js';
import type { Bulk } from '../../formats/nastran/bulk.js';
import type { NastranMatrix } from '../../formats/nastran/matrix.js';
import { LIMITS } from '../../limits.js';
import {
  addScaled,
  fromRows,
  identity,
  largestMagnitude,
  type Matrix,
  submatrix,
  transpose,
  zeros,
} from '../../linalg/matrix.js';
import { multiplyTransposed } from '../../linalg/products.js';
import { listed } from '../../wording.js';
import type { Body, Recovery } from '../body.js';
import { rigidMotions } from '../mass-properties.js';
import { otmRecovery } from '../recovery.js';
import { rotateDirections } from '../rotate.js';

const XYZ = [0, 1, 2];
/** Single precision and a stiff model's round-off leave a rigid motion this far out. */
const FRAME_TOLERANCE = 1e-4;

/** MUG1's rows for the interior grids, in their own frames. `columns` are those that the body keeps. */
export function localRecovery(
  otm: NastranMatrix,
  bulk: Bulk,
  columns: readonly number[],
  source: string,
): Recovery | undefined {
  const boundary = new Set(bulk.external.map(([node]) => node));
  const grids = [...bulk.outputRows].filter(([node, row]) => !boundary.has(node) && row >= 0 && row + 6 <= otm.rows);
  if (6 * grids.length * columns.length > LIMITS.arrayValues) return undefined;
  const rowOfRow = new Map(grids.flatMap(([, row], place) => [0, 1, 2, 3, 4, 5].map((k) => [row + k, 6 * place + k])));
  const columnOfColumn = new Map(columns.map((column, place) => [column, place]));
  const rows = zeros(6 * grids.length, columns.length);
  for (const [k, value] of otm.real.value.entries()) {
    const [i, j] = [rowOfRow.get(otm.real.row[k]), columnOfColumn.get(otm.real.column[k])];
    if (i !== undefined && j !== undefined) rows.data[i * rows.columns + j] = value;
  }
  return otmRecovery(
    grids.map(([node]) => node),
    rows,
    columns.length,
    source,
  );
}

/**
 * Turns the recovered grids to the global frame. A punch file has no GRID cards for them, but a grid follows a rigid
 * translation of the boundary exactly, and what it then reports shows its frame.
 */
export async function withGlobalRecovery(body: Body, { grids }: Bulk, warn: Warn): Promise<Body> {
  const { recovery } = body;
  if (!recovery) return body;
  const translations = submatrix(rigidMotions(body), XYZ, [...body.cbmap.keys()]);
  const frames = new Map<number, Matrix>();
  const nodes = new Map(body.nodes);
  const ids = recovery.nodes();
  for (const [k, rows] of (await recovery.rows(ids)).entries()) {
    const seen = submatrix(multiplyTransposed(translations, rows), XYZ, XYZ);
    if (grids.has(ids[k])) {
      const axes = grids.axes(ids[k]);
      frames.set(ids[k], axes ? transpose(fromRows(axes)) : identity(3));
      nodes.set(ids[k], grids.position(ids[k]));
    } else if (isIdentity(seen)) frames.set(ids[k], identity(3));
    else if (isIdentity(multiplyTransposed(seen, seen))) frames.set(ids[k], seen);
  }
  const unknown = ids.filter((id) => !frames.has(id));
  if (unknown.length > 0) {
    warn(
      `${body.source}: interior grid ${listed(unknown)} of MUG1 is left out, since its directions are unknown. Add its GRID card to the mesh.`,
    );
  }
  const known = { ...recovery, has: (id: number) => frames.has(id), nodes: () => [...frames.keys()] };
  return rotateDirections({ ...body, nodes, recovery: known }, (id) => frames.get(id));
}

function isIdentity(a: Matrix): boolean {
  return largestMagnitude(addScaled(a, -1, identity(3)).data) < FRAME_TOLERANCE;
}
