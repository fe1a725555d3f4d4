import type { Warn } from '../errors.js';
import {
  matCells,
  matColumn,
  matFromRows,
  matMatrix,
  type Writable,
  type WritableVariables,
} from '../formats/mat/write.js';
import { type Matrix, rowOf, transpose, zeros } from '../linalg/matrix.js';
import { counted } from '../wording.js';
import type { Body } from './body.js';
import { boundaryNodes } from './coordinates.js';
import { interiorAtRest } from './interior.js';
import { nodesToKeep } from './kept-nodes.js';

/** Every variable of the manual's Appendix A, and the nodesets' names as NSnames. */
export async function bodyToMat(body: Body, warn: Warn): Promise<WritableVariables> {
  const { source, M, K, C = zeros(M.rows), cbmap, nodesets } = body;
  const { nodes: outMap, available } = nodesToKeep(body);
  const blocks = (await body.recovery?.rows(outMap)) ?? [];
  const otmRows = blocks.flatMap((block) => Array.from({ length: block.rows }, (_, row) => rowOf(block, row)));
  const nodes = [...new Set([...boundaryNodes(body), ...outMap, ...nodesets.flatMap((nodeset) => nodeset.nodes)])];
  const unplaced = nodes.filter((node) => !body.nodes.has(node)).length;

  if (unplaced > 0) {
    warn(`${source}: there is no position for ${counted(unplaced, 'node')}, so coords holds NaN there.`);
  }
  if (outMap.length < available) {
    warn(`${source}: the OTM is kept for ${outMap.length} of ${available} nodes: those in nodesets.`);
  }
  if (body.viscoelastic?.length) {
    warn(`${source}: a ROMULIS body file has no viscoelastic parts, so they are left out.`);
  }
  return new Map(
    Object.entries({
      M: byColumns(M),
      C: byColumns(C),
      K: byColumns(K),
      cbmap: matFromRows(cbmap, 2),
      G: byColumns(interiorAtRest(body)),
      OutMap: outMap.length > 0 ? matColumn(outMap) : matMatrix(0, 0, []),
      OTM: matFromRows(otmRows, outMap.length > 0 ? M.rows : 0),
      Nodes: matColumn(nodes),
      coords: matFromRows(
        nodes.map((node) => body.nodes.get(node) ?? [NaN, NaN, NaN]),
        3,
      ),
      NSnodes: matCells(nodesets.map((nodeset) => matColumn(nodeset.nodes))),
      NSnums: matColumn(nodesets.map(({ number }) => number)),
      NSnames: matCells(nodesets.map(({ name = '' }) => name)),
    }),
  );
}

function byColumns(matrix: Matrix): Writable {
  return matMatrix(matrix.rows, matrix.columns, transpose(matrix).data);
}
