import { fromEntries, type SparseMatrix, select } from './sparse-matrix.js';

/** Vertices that stand for `weight` coordinates each, and the strengths of the edges between them. */
export interface Graph {
  readonly edges: SparseMatrix;
  readonly weight: Int32Array;
}

/** The graph in which the vertices of each group have become one. Groups count from 0. */
export function contract({ edges, weight }: Graph, groupOf: Int32Array, groups: number): Graph {
  const merged = new Int32Array(groups);
  const most = edges.value.length;
  const [row, column, value] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  let count = 0;
  for (let v = 0; v < edges.size; v++) {
    merged[groupOf[v]] += weight[v];
    for (let k = edges.start[v]; k < edges.start[v + 1]; k++) {
      if (groupOf[edges.column[k]] === groupOf[v]) continue;
      row[count] = groupOf[v];
      column[count] = groupOf[edges.column[k]];
      value[count++] = edges.value[k];
    }
  }
  return { edges: fromEntries(groups, { row, column, value: value.subarray(0, count) }), weight: merged };
}

export function subgraph({ edges, weight }: Graph, vertices: readonly number[]): Graph {
  return { edges: select(edges, vertices), weight: Int32Array.from(vertices, (v) => weight[v]) };
}

/** The sets of vertices that edges join. */
export function connectedParts({ edges }: Graph): number[][] {
  const seen = new Uint8Array(edges.size);
  const parts: number[][] = [];
  for (let seed = 0; seed < edges.size; seed++) {
    if (seen[seed]) continue;
    seen[seed] = 1;
    const part = [seed];
    for (const v of part) {
      for (let k = edges.start[v]; k < edges.start[v + 1]; k++) {
        if (!seen[edges.column[k]]) part.push(edges.column[k]);
        seen[edges.column[k]] = 1;
      }
    }
    parts.push(part);
  }
  return parts;
}

/** Pairs each vertex, in random order, with the free neighbour that it is most strongly joined to. */
export function matchNeighbours(
  { edges, weight }: Graph,
  random: () => number,
): { groupOf: Int32Array; groups: number } {
  const order = Int32Array.from(weight.keys());
  for (let i = order.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  const groupOf = new Int32Array(edges.size).fill(-1);
  let groups = 0;
  for (const v of order) {
    if (groupOf[v] >= 0) continue;
    let partner = v;
    let strongest = 0;
    for (let k = edges.start[v]; k < edges.start[v + 1]; k++) {
      const u = edges.column[k];
      if (groupOf[u] >= 0 || edges.value[k] / weight[u] <= strongest) continue;
      partner = u;
      strongest = edges.value[k] / weight[u];
    }
    groupOf[v] = groupOf[partner] = groups++;
  }
  return { groupOf, groups };
}
