import { InputError, type Warn } from '../../errors.js';
import { isExodus, readNodeIds, readNodesets, readPositions } from '../../formats/exodus.js';
import { withDataset } from '../../formats/netcdf/open.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import type { Vector3 } from '../../vector3.js';
import { extentOf } from '../../vector3.js';
import { brief, listed } from '../../wording.js';
import type { Body, Nodeset } from '../body.js';
import { checkPositions } from '../check.js';
import { boundaryNodes, nodesetLabel } from '../coordinates.js';
import { NodeIndex, NodeTable } from '../node-table.js';
import { preferring } from '../recovery.js';
import { modeShapes, whyNotItsShapes } from './mode-shapes.js';

/**
 * The body with the positions, nodesets and mode shapes of an Exodus file.
 * Where the two must share a job, results that are not the body's basis are refused; otherwise they are passed over.
 */
export function attachMesh(body: Body, path: string, sharesJob: boolean, warn: Warn): Promise<Body> {
  const mismatch = (evidence: string): InputError =>
    new InputError(
      `${body.source} and ${path} come from different jobs: ${evidence}. Give the mesh that this body was made from.`,
    );
  return withDataset(path, (dataset) => {
    if (!isExodus(dataset)) throw new InputError(`${path}: this NetCDF file is not an Exodus mesh: it has no nodes.`);
    const index = new NodeIndex(readNodeIds(dataset), `${path}: node_num_map`);
    const nodes = new NodeTable(index, readPositions(dataset));
    checkPositions(nodes, path);
    const wrongNodes = whyNotItsNodes(body, nodes);
    if (wrongNodes) throw mismatch(wrongNodes);

    const shapes = modeShapes(dataset, index);
    const wrongShapes = shapes && whyNotItsShapes(body, dataset, index);
    if (wrongShapes && sharesJob) throw mismatch(wrongShapes);
    if (wrongShapes) warn(`${path}: its results are not used as mode shapes of ${body.source}: ${wrongShapes}.`);
    const recovery = shapes && !wrongShapes ? preferring(body.recovery, shapes) : body.recovery;

    const sets = readNodesets(dataset, index.ids);
    const nodesets = sharesJob && sets.length > 0 ? sets : mergeNodesets(body, sets, path, warn);
    return { ...body, nodes, nodesets, recovery };
  });
}

function whyNotItsNodes(body: Body, mesh: NodeTable): string | undefined {
  const needed = new Set([...boundaryNodes(body), ...(body.recovery?.nodes() ?? []), ...body.nodes.keys()]);
  const missing = [...needed].filter((node) => !mesh.has(node));
  if (missing.length > 0) return `the mesh has no node ${listed(missing)}`;

  const extent = extentOf(body.nodes.values());
  for (const [node, own] of body.nodes) {
    const other = mesh.get(node) as Vector3;
    // Either file may hold its positions in single precision.
    const tolerance = 1e-6 * (extent + largestMagnitude(own));
    if (own.every((value, axis) => Math.abs(value - other[axis]) <= tolerance)) continue;
    const [here, there] = [own, other].map((position) => position.map((value) => brief(value, 7)).join(', '));
    return `the coordinates of node ${node} are (${here}) in the body and (${there}) in the mesh`;
  }
  return undefined;
}

/** The mesh's nodesets, and then the body's own. Where both have a number, the mesh rules. */
function mergeNodesets(body: Body, sets: readonly Nodeset[], path: string, warn: Warn): Nodeset[] {
  const merged = [...sets];
  let spare = [...sets, ...body.nodesets].reduce((highest, { number }) => Math.max(highest, number), 0);
  for (const own of body.nodesets) {
    const sameNumber = sets.find(({ number }) => number === own.number);
    const rival = own.name ? sets.find(({ name }) => name === own.name) : sameNumber;
    if (rival) {
      warn(`${body.source}: its nodeset ${own.name ?? own.number} gives way to ${nodesetLabel(rival)} of ${path}.`);
    } else merged.push(sameNumber ? { ...own, number: ++spare } : own);
  }
  return merged;
}
