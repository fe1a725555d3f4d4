import { connectedParts, contract, type Graph, subgraph } from './graph.js';
import { repeatableRandom } from './random.js';
import { findSeparator, SEPARATOR } from './separator.js';
import type { SparseMatrix } from './sparse-matrix.js';

/** A piece of this many coordinates is quicker to treat as dense than to cut again. */
const LEAF_COORDINATES = 48;

/**
 * An order of elimination that keeps the factor sparse, by nested dissection: two halves first, then what parted them.
 * It comes as blocks of coordinates that are eliminated together. The coordinates of one group, such as a node's,
 * stay together, which makes the graph smaller. Groups count from 0.
 */
export function dissect(pattern: SparseMatrix, groupOf: Int32Array): number[][] {
  const members: number[][] = [];
  for (const [coordinate, group] of groupOf.entries()) {
    members[group] ??= [];
    members[group].push(coordinate);
  }
  const edges = { ...pattern, value: new Float64Array(pattern.value.length).fill(1) };
  const whole = contract({ edges, weight: new Int32Array(pattern.size).fill(1) }, groupOf, members.length);
  const random = repeatableRandom();

  // Blocks are found last first.
  const blocks: number[][] = [];
  const pending: { graph: Graph; groups: number[] }[] = [{ graph: whole, groups: [...members.keys()] }];
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const { graph, groups } = piece;
    const { parts, between } = split(graph, random);
    if (between.length > 0) blocks.push(between.flatMap((v) => members[groups[v]]));
    for (const part of parts) pending.push({ graph: subgraph(graph, part), groups: part.map((v) => groups[v]) });
  }
  return blocks.reverse();
}

function split(graph: Graph, random: () => number): { parts: number[][]; between: number[] } {
  const vertices = [...graph.weight.keys()];
  const uncut = { parts: [], between: vertices };
  if (graph.weight.reduce((sum, weight) => sum + weight, 0) <= LEAF_COORDINATES) return uncut;
  const parts = connectedParts(graph);
  if (parts.length > 1) {
    const half = parts.length >> 1;
    return { parts: [parts.slice(0, half).flat(), parts.slice(half).flat()], between: [] };
  }
  const sides = findSeparator(graph, random);
  if (!sides) return uncut;
  const on = (side: number): number[] => vertices.filter((v) => sides[v] === side);
  return { parts: [on(0), on(1)], between: on(SEPARATOR) };
}
