import { addScaled, type Matrix } from '../matrix.js';
import { multiply } from '../products.js';
import { assembleFronts, type Front } from './fronts.js';
import { blockBelow, blockOf, eliminate, mirrored, type Panel, subtractFromCorner } from './panel.js';
import type { SparseMatrix } from './sparse-matrix.js';

/**
 * Guyan's reduction onto the last front's coordinates: Tᵀ A T for the stiffness and then for each of the others, where
 * T holds the static shapes. Condensing in stages gives the same as condensing at once, so each panel is applied to
 * every matrix as it is eliminated, and T, which is dense and large, is never formed.
 */
export function condense(stiffness: SparseMatrix, others: readonly SparseMatrix[], fronts: readonly Front[]): Matrix[] {
  for (const [front, dense] of assembleFronts(fronts, [stiffness, ...others])) {
    if (front === fronts.at(-1)) return dense.map(mirrored);
    for (const panel of eliminate(dense[0], front.pivots)) {
      for (const other of dense.slice(1)) follow(other, panel);
    }
  }
  return [];
}

/** With Q = K₂₁ K₁₁⁻¹, A₂₂ loses A₂₁ Qᵀ + Q A₁₂ − Q A₁₁ Qᵀ, which is Z Qᵀ + Q Zᵀ for Z = A₂₁ − Q A₁₁ / 2. */
function follow(a: Matrix, { first, inverse, below }: Panel): void {
  const width = inverse.rows;
  const Q = multiply(below, inverse);
  const Z = addScaled(blockBelow(a, first, width), -0.5, multiply(Q, mirrored(blockOf(a, first, width, first, width))));
  subtractFromCorner(a, Z, Q);
  subtractFromCorner(a, Q, Z);
}
