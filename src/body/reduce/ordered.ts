import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { dissect } from '../../linalg/sparse/dissection.js';
import { type Front, planFronts, storedValues } from '../../linalg/sparse/fronts.js';
import { type SparseMatrix, select, sumOf } from '../../linalg/sparse/sparse-matrix.js';
import type { SparseModel } from '../sparse-model.js';

export type Matrices = Pick<SparseModel, 'source' | 'K' | 'M' | 'C'>;

/** Some of a model's coordinates, with their matrices, in an order of elimination. */
export interface Ordered extends Matrices {
  /** The model's index of each coordinate. */
  readonly order: readonly number[];
  readonly fronts: readonly Front[];
}

function patternOf({ K, M, C }: Matrices): SparseMatrix {
  return sumOf([K, M, ...(C ? [C] : [])].map((a) => [1, a]));
}

/** Every coordinate, in blocks whose order keeps a factor sparse. */
export function eliminationBlocks(model: SparseModel): number[][] {
  const groups = new Map<number, number>();
  const groupOf = Int32Array.from(model.cbmap, ([node], index) => {
    const key = node === 0 ? -1 - index : node;
    if (!groups.has(key)) groups.set(key, groups.size);
    return groups.get(key) as number;
  });
  return dissect(patternOf(model), groupOf);
}

export function inOrder({ source, K, M, C }: Matrices, blocks: readonly (readonly number[])[]): Ordered {
  const order = blocks.flat();
  const matrices = { source, K: select(K, order), M: select(M, order), C: C && select(C, order) };
  const fronts = planFronts(
    patternOf(matrices),
    blocks.map(({ length }) => length).filter((length) => length > 0),
  );
  const values = storedValues(fronts);
  if (values > LIMITS.factorValues) {
    const [needed, most] = [values, LIMITS.factorValues].map((count) => Math.ceil((8 * count) / 1e9));
    throw new InputError(
      `${source}: factoring this model needs ${needed} GB, and the limit is ${most} GB. Use a coarser mesh, or split it into several bodies.`,
    );
  }
  return { ...matrices, order, fronts };
}
