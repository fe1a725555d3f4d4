import { InputError, type Warn } from '../../errors.js';
import { isExodus, readNodeIds, readNodesetLabels, readNodesets, readPositions } from '../../formats/exodus.js';
import type { Dataset } from '../../formats/netcdf/dataset.js';
import type { Matrix } from '../../linalg/matrix.js';
import type { Vector3 } from '../../vector3.js';
import type { Body, Nodeset } from '../body.js';
import { storedMatrix } from '../body-file.js';
import { checkMatrix, checkSize, unlessZero } from '../check.js';
import { boundaryNodes, cbmapOf } from '../coordinates.js';
import { rigidMotions, strainRatio } from '../mass-properties.js';
import { NodeIndex, NodeTable } from '../node-table.js';
import { storedRecovery } from '../recovery.js';

/** What every form of a Sierra/SD superelement holds, under its own names. */
export interface SuperelementArrays {
  readonly Kr: Matrix;
  readonly Mr: Matrix;
  readonly Cr?: Matrix;
  readonly cbmap: Matrix;
  /** The number of fixed-interface modes, where the file states it. */
  readonly NumEig?: number;
}

/** A body with no positions, and with its boundary as nodeset 1. */
export function superelement({ Kr, Mr, Cr, cbmap, NumEig }: SuperelementArrays, source: string): Body {
  const size = Mr.rows;
  checkSize(size, source);
  checkMatrix(Mr, 'the mass matrix Mr', size, source);
  checkMatrix(Kr, 'the stiffness matrix Kr', size, source);
  const C = unlessZero(Cr);
  if (C) checkMatrix(C, 'the damping matrix Cr', size, source);

  // The older layout and the text form leave out the rows of the modal coordinates, which come first.
  const unlisted = size - cbmap.rows;
  if (cbmap.columns !== 2 || unlisted < 0 || (unlisted > 0 && unlisted !== (NumEig ?? unlisted))) {
    const modes = NumEig === undefined ? '' : `, of which ${NumEig} are modal`;
    throw new InputError(
      `${source}: cbmap has the wrong size: it is ${cbmap.rows} by ${cbmap.columns}, for ${size} coordinates${modes}.`,
    );
  }
  const map = [...cbmapOf(new Float64Array(2 * unlisted)), ...cbmapOf(cbmap.data)];
  const nodesets = [{ number: 1, nodes: boundaryNodes({ cbmap: map }) }];
  return { source, M: Mr, K: Kr, C, cbmap: map, nodes: new Map(), nodesets };
}

/** A superelement in NetCDF, in the layout of release 5.10 or the older one. */
export function readSuperelement(dataset: Dataset, hasMesh: boolean, warn: Warn): Body {
  checkSize(dataset.variable('Mr').shape[0] ?? 0, dataset.path);
  const [Kr, Mr, cbmap] = ['Kr', 'Mr', 'cbmap'].map((name) => storedMatrix(dataset, name));
  const Cr = dataset.has('Cr') ? storedMatrix(dataset, 'Cr') : undefined;
  const matrices = superelement({ Kr, Mr, Cr, cbmap, NumEig: dataset.dimensions.get('NumEig') }, dataset.path);
  const body = { ...matrices, recovery: storedRecovery(dataset, Mr.rows) };
  if (!isExodus(dataset)) return body;

  const ids = readNodeIds(dataset);
  const positions = readPositions(dataset);
  if (dataset.has('coordx')) {
    const nodes = new NodeTable(new NodeIndex(ids, `${dataset.path}: node_num_map`), positions);
    const nodesets = readNodesets(dataset, ids);
    return { ...body, nodes, nodesets: nodesets.length > 0 ? nodesets : body.nodesets };
  }
  // The older layout's own list mixes ids with places, so only its number and name are taken.
  const boundary: Nodeset = { ...body.nodesets[0], ...readNodesetLabels(dataset)[0] };
  return { ...body, nodesets: [boundary], nodes: hasMesh ? body.nodes : olderPositions(body, ids, positions, warn) };
}

/** The share of a stiffness that round-off, in it or in single-precision positions, leaves in a rigid motion. */
const RIGID = 1e-9;

/**
 * The older layout lists positions by node id, whatever node_num_map says. Either reading is believed only if turning
 * the body rigidly about those positions strains nothing, which cannot be tried on a body that is grounded.
 */
function olderPositions(body: Body, ids: Float64Array, positions: Float64Array, warn: Warn): Body['nodes'] {
  const boundary = boundaryNodes(body);
  const wanted = [...new Set([...boundary, ...(body.recovery?.nodes() ?? [])])];
  const mapped = new Map(Array.from(ids, (node, place) => [node, place]));
  const readings = [(node: number): number => node - 1, (node: number): number => mapped.get(node) ?? -1]
    .map((placeOf) => positionsAt(wanted, placeOf, positions))
    .filter((nodes) => boundary.every((node) => nodes.has(node)));
  const isRigid = (nodes: Body['nodes'], motions: readonly number[]): boolean => {
    const rigid = rigidMotions({ ...body, nodes }, nodes.get(boundary[0]));
    return motions.every((motion) => strainRatio(body.K, rigid, motion) < RIGID);
  };
  const confirmed = readings.find((nodes) => isRigid(nodes, [3, 4, 5]));
  if (confirmed) return confirmed;
  const unconfirmed = isRigid(body.nodes, [0, 1, 2]) ? undefined : readings[0];
  const outcome = unconfirmed
    ? 'cannot be checked against its stiffness'
    : 'do not fit its stiffness, and are left out';
  warn(
    `${body.source}: the node positions in this older superelement ${outcome}. Give the job's Exodus file as its mesh.`,
  );
  return unconfirmed ?? body.nodes;
}

function positionsAt(
  nodes: readonly number[],
  placeOf: (node: number) => number,
  positions: Float64Array,
): Body['nodes'] {
  const found = new Map<number, Vector3>();
  for (const node of nodes) {
    const first = 3 * placeOf(node);
    if (first in positions) found.set(node, [positions[first], positions[first + 1], positions[first + 2]]);
  }
  return found;
}
