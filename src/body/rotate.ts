import { KeyError } from '../errors.js';
import { copyOf, type Matrix, transpose } from '../linalg/matrix.js';
import { groupBy } from '../lists.js';
import { type Body, DIRECTIONS, type Recovery } from './body.js';
import { boundaryIndices } from './coordinates.js';

/** A 3 by 3 matrix whose columns are a node's present axes in the global frame, or nothing to leave the node alone. */
export type RotationOf = (node: number) => Matrix | undefined;

/** Up to three coordinates that turn together: the new ones are `turn` times the old. */
interface Block {
  readonly indices: readonly number[];
  readonly turn: readonly (readonly number[])[];
}

/** A turn of a node that lacks some directions, to where cbmap cannot name those that it has. */
export class OffAxisError extends KeyError {
  constructor(readonly lack: string) {
    super(
      'rotate',
      `${lack}, and the rotation turns that off the global axes. Give the node all three, or turn it by right angles.`,
    );
  }
}

/** A direction cosine below this is round-off. */
const NEGLIGIBLE = 1e-9;

/**
 * The same body with its nodes' directions re-expressed in the global frame: its matrices, cbmap, G and recovery rows.
 * Positions stay as they are. A node that lacks some directions must land on global axes, or cbmap could not name them.
 */
export function rotateDirections(body: Body, rotationOf: RotationOf): Body {
  const cbmap = [...body.cbmap];
  const blocks: Block[] = [];
  for (const indices of triads(body)) {
    const [node, first] = body.cbmap[indices[0]];
    const rotation = rotationOf(node);
    if (!rotation) continue;
    const base = first > 3 ? 4 : 1;
    const entry = (row: number, index: number): number => rotation.data[3 * row + body.cbmap[index][1] - base];
    const reached = [0, 1, 2].filter((row) => indices.some((index) => Math.abs(entry(row, index)) > NEGLIGIBLE));
    if (reached.length !== indices.length) throw offAxis(body, indices);
    for (const [k, index] of indices.entries()) cbmap[index] = [node, base + reached[k]];
    blocks.push({ indices, turn: reached.map((row) => indices.map((index) => entry(row, index))) });
  }
  const turned = (a: Matrix): Matrix => turnSymmetric(a, blocks);
  return {
    ...body,
    cbmap,
    M: turned(body.M),
    K: turned(body.K),
    C: body.C && turned(body.C),
    G: body.G && turnColumns(turnRows(body.G, blocks), amongBoundary(body, blocks)),
    recovery: body.recovery && turnRecovery(body.recovery, blocks, rotationOf),
    viscoelastic: body.viscoelastic?.map((part) => ({ ...part, K: turned(part.K) })),
  };
}

/** The coordinates of each node's translations, and of its rotations, in the order of their directions. */
function triads(body: Body): number[][] {
  const { cbmap } = body;
  const byDirection = boundaryIndices(body).sort((a, b) => cbmap[a][1] - cbmap[b][1]);
  return [...groupBy(byDirection, (index) => `${cbmap[index][0]} ${cbmap[index][1] > 3}`).values()];
}

function offAxis({ source, cbmap }: Body, indices: readonly number[]): OffAxisError {
  const directions = indices.map((index) => DIRECTIONS[cbmap[index][1] - 1]).join(' and ');
  return new OffAxisError(`${source}: node ${cbmap[indices[0]][0]} has only ${directions} of three directions`);
}

/** The same blocks, numbered as the columns of G are. */
function amongBoundary(body: Body, blocks: readonly Block[]): Block[] {
  const columnOf = new Map(boundaryIndices(body).map((index, column) => [index, column]));
  return blocks.map(({ indices, turn }) => ({ indices: indices.map((index) => columnOf.get(index) ?? 0), turn }));
}

function turnRecovery(recovery: Recovery, blocks: readonly Block[], rotationOf: RotationOf): Recovery {
  const turnNode = (rows: Matrix, rotation: Matrix | undefined): Matrix => {
    if (!rotation) return rows;
    const turn = [0, 3, 6].map((first) => Array.from(rotation.data.subarray(first, first + 3)));
    return turnRows(rows, [
      { indices: [0, 1, 2], turn },
      { indices: [3, 4, 5], turn },
    ]);
  };
  return {
    has: (node) => recovery.has(node),
    nodes: () => recovery.nodes(),
    rows: async (nodes) =>
      (await recovery.rows(nodes)).map((rows, k) => turnNode(turnColumns(rows, blocks), rotationOf(nodes[k]))),
  };
}

/** T a, where T is the identity but for the blocks. */
function turnRows(a: Matrix, blocks: readonly Block[]): Matrix {
  const { columns, data } = a;
  const result = copyOf(a);
  for (const { indices, turn } of blocks) {
    for (const [i, row] of indices.entries()) {
      for (let column = 0; column < columns; column++) {
        let sum = 0;
        for (let j = 0; j < indices.length; j++) sum += turn[i][j] * data[indices[j] * columns + column];
        result.data[row * columns + column] = sum;
      }
    }
  }
  return result;
}

/** a Tᵀ. */
function turnColumns(a: Matrix, blocks: readonly Block[]): Matrix {
  return transpose(turnRows(transpose(a), blocks));
}

/** T a Tᵀ, symmetric to the bit. */
function turnSymmetric(a: Matrix, blocks: readonly Block[]): Matrix {
  const result = turnRows(transpose(turnRows(a, blocks)), blocks);
  const { rows, data } = result;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i; j++) data[j * rows + i] = data[i * rows + j];
  }
  return result;
}
