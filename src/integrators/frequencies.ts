import { dot, largestMagnitude, norm, rowOf, times, transposeTimes, zeros } from '../linalg/matrix.js';
import { symmetricEigen } from '../linalg/symmetric-eigen.js';
import type { Equations } from '../system/equations/equations.js';
import type { Channels } from './channels.js';

const LANCZOS_STEPS = 60;

/** The natural frequencies, in rad/s and ascending, of the modes that have mass and are not rigid. */
export function elasticFrequencies({ clusters, squares }: Equations): Float64Array {
  const own = clusters.flatMap(({ first, size, rigid, massless }) => [
    ...squares.subarray(first + rigid, first + size - massless),
  ]);
  return Float64Array.from(own, Math.sqrt).sort();
}

/** Each channel's stiffness with its joint stuck or its contact closed, as far as the law tells that beforehand. */
export function closedStiffnesses({ elements }: Channels): Float64Array {
  const stiffnesses = new Float64Array(elements.count);
  for (const member of elements.pairs) {
    const { law, channel, touchesAt, separation, memory } = member;
    elements.u[channel] = Number.isFinite(touchesAt) ? touchesAt - separation : 0;
    elements.probe(member);
    const stiffness =
      law.stuckStiffness ?? law.linearisedStiffness?.(elements.point, memory) ?? elements.point.stiffness;
    stiffnesses.fill(Math.max(stiffness, 0), channel, channel + member.element.rows.length);
  }
  return stiffnesses;
}

/** The highest frequency of Ω² + Bᵀ k B, in rad/s, by Lanczos's method. */
export function highestFrequency({ squares }: Equations, channels: Channels, stiffnesses: Float64Array): number {
  const steps = Math.min(LANCZOS_STEPS, squares.length);
  const projection = zeros(steps);
  const basis: Float64Array[] = [];
  // Any start serves that is no special mix of the modes.
  let next: Float64Array = squares.map((_, i) => 1.5 + Math.sin(1 + i * i));
  for (let k = 0; k < steps; k++) {
    const length = norm(next);
    if (!(length > 1e-12 * largestMagnitude(projection.data))) break;
    basis.push(next.map((value) => value / length));
    next = stiffnessTimes(squares, channels, stiffnesses, basis[k]);
    for (let pass = 0; pass < 2; pass++) {
      for (const [j, earlier] of basis.entries()) {
        const along = dot(earlier, next);
        if (pass === 0) rowOf(projection, k)[j] = rowOf(projection, j)[k] = along;
        for (let i = 0; i < next.length; i++) next[i] -= along * earlier[i];
      }
    }
  }
  return Math.sqrt(largestMagnitude(symmetricEigen(projection).values));
}

function stiffnessTimes(
  squares: Float64Array,
  { rows }: Channels,
  stiffnesses: Float64Array,
  q: Float64Array,
): Float64Array {
  const result = q.map((value, i) => value * squares[i]);
  const forces = new Float64Array(rows.count);
  for (const { cluster, rows: touching, values } of rows.panels) {
    for (const [k, u] of times(values, q.subarray(cluster.first)).entries())
      forces[touching[k]] += stiffnesses[touching[k]] * u;
  }
  for (const { cluster, rows: touching, values } of rows.panels) {
    for (const [r, f] of transposeTimes(
      values,
      touching.map((j) => forces[j]),
    ).entries())
      result[cluster.first + r] += f;
  }
  return result;
}
