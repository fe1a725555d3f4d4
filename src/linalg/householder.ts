import { at, type Workspace } from './workspace.js';

/**
 * Turns `v[from..to)` into the vector of the reflection I − weight v vᵀ that maps it onto its first axis, and writes
 * the weight to `weights[index]`. Returns the image's one entry.
 */
export function makeReflection(
  v: Float64Array,
  from: number,
  to: number,
  weights: Float64Array,
  index: number,
): number {
  let tail = 0;
  for (let j = from + 1; j < to; j++) tail += v[j] * v[j];
  const head = v[from];
  if (tail === 0) {
    weights[index] = 0;
    return head;
  }
  const image = (head > 0 ? -1 : 1) * Math.sqrt(head * head + tail);
  v[from] = 1;
  for (let j = from + 1; j < to; j++) v[j] /= head - image;
  weights[index] = (image - head) / image;
  return image;
}

/**
 * The transposed product of reflections, of which the k-th has its vector in row k of `vectors`, from column k + 1 on.
 * Both matrices have n rows, `stride` apart.
 */
export function accumulateReflections(
  space: Workspace,
  vectors: Float64Array,
  weights: Float64Array,
  n: number,
  stride: number,
): Float64Array {
  const basis = space.vector(n * stride);
  const sums = space.vector(n);
  for (let i = 0; i < n; i++) basis[i * stride + i] = 1;
  for (let k = n - 3; k >= 0; k--) {
    if (weights[k] === 0) continue;
    const size = n - k - 1;
    const corner = at(basis) + (k + 1) * (stride + 1);
    const vector = at(vectors) + k * stride + k + 1;
    space.kernels.product(corner, stride, size, size, vector, at(sums));
    for (let i = 0; i < size; i++) sums[i] *= -weights[k];
    space.kernels.addOuter(corner, stride, size, size, at(sums), vector);
  }
  return basis;
}
