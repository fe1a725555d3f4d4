// The frame of the multifrontal method (Duff and Reid): each block of coordinates is eliminated in a dense matrix, its
// front, and what remains of that is added into the front of the next block that it touches.
import { type Matrix, zeros } from '../matrix.js';
import type { SparseMatrix } from './sparse-matrix.js';

export interface Front {
  /** Ascending: the block's own coordinates, which are consecutive, and then the later ones that it is coupled to. */
  readonly coordinates: Int32Array;
  readonly pivots: number;
  /** The earlier fronts whose remainders come here. */
  readonly children: readonly number[];
}

/** The fronts of a matrix that is already in its order of elimination, in blocks of the given sizes. */
export function planFronts({ size, start, column }: SparseMatrix, blockSizes: readonly number[]): Front[] {
  const blockOf = new Int32Array(size);
  let first = 0;
  for (const [block, pivots] of blockSizes.entries()) {
    blockOf.fill(block, first, first + pivots);
    first += pivots;
  }
  const children = blockSizes.map((): number[] => []);
  const lastSeenIn = new Int32Array(size).fill(-1);
  const fronts: Front[] = [];
  first = 0;
  for (const [block, pivots] of blockSizes.entries()) {
    const found: number[] = [];
    const note = (j: number): void => {
      if (j >= first && lastSeenIn[j] !== block) found.push(j);
      lastSeenIn[j] = block;
    };
    for (let i = first; i < first + pivots; i++) note(i);
    for (let k = start[first]; k < start[first + pivots]; k++) note(column[k]);
    for (const child of children[block]) fronts[child].coordinates.forEach(note);
    const coordinates = Int32Array.from(found).sort();
    if (coordinates.length > pivots) children[blockOf[coordinates[pivots]]].push(block);
    fronts.push({ coordinates, pivots, children: children[block] });
    first += pivots;
  }
  return fronts;
}

/** The numbers that the factor and the largest front hold. */
export function storedValues(fronts: readonly Front[]): number {
  const factor = fronts.reduce((sum, { pivots, coordinates }) => sum + pivots * (coordinates.length - pivots / 2), 0);
  return factor + fronts.reduce((most, { coordinates }) => Math.max(most, coordinates.length ** 2), 0);
}

/**
 * Assembles the lower triangle of each front in turn, one dense matrix for each of the symmetric `matrices`.
 * The caller eliminates the pivots in place before it asks for the next.
 */
export function* assembleFronts(
  fronts: readonly Front[],
  matrices: readonly SparseMatrix[],
): Generator<[Front, Matrix[]]> {
  const position = new Int32Array(matrices[0].size);
  const remainders = new Map<number, Matrix[]>();
  for (const [index, front] of fronts.entries()) {
    for (const [k, coordinate] of front.coordinates.entries()) position[coordinate] = k;
    const dense = matrices.map((a) => ownEntries(a, front, position));
    for (const child of front.children) {
      const { coordinates, pivots } = fronts[child];
      const places = coordinates.subarray(pivots).map((coordinate) => position[coordinate]);
      for (const [m, remainder] of (remainders.get(child) as Matrix[]).entries()) {
        addRemainder(dense[m], remainder, places);
      }
      remainders.delete(child);
    }
    yield [front, dense];
    if (front.coordinates.length > front.pivots) remainders.set(index, dense);
  }
}

function ownEntries(
  { start, column, value }: SparseMatrix,
  { coordinates, pivots }: Front,
  position: Int32Array,
): Matrix {
  const dense = zeros(coordinates.length);
  for (let p = 0; p < pivots; p++) {
    const i = coordinates[p];
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (column[k] >= i) dense.data[position[column[k]] * dense.columns + p] = value[k];
    }
  }
  return dense;
}

/** Adds the trailing rows and columns of a child's front at their places in its parent's. */
function addRemainder(parent: Matrix, child: Matrix, places: Int32Array): void {
  const skipped = child.rows - places.length;
  const [to, from] = [parent.data, child.data];
  for (let i = 0; i < places.length; i++) {
    const target = places[i] * parent.columns;
    const source = (skipped + i) * child.columns + skipped;
    for (let j = 0; j <= i; j++) to[target + places[j]] += from[source + j];
  }
}
