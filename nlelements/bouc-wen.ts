// A law with memory: smooth hysteresis, F = alpha k u + (1 − alpha) k uy z, where z runs from −1 to 1 by
// uy dz/du = 1 − |z|^n (beta sign(z du) + 1 − beta).
//
//   tangent1: {plugin: ../nlelements/bouc-wen.ts, k: 1e6, uy: 1e-4}
import type { LawPlugin } from 'romsim';

export default {
  description: 'Bouc-Wen hysteresis',
  keys: {
    k: { description: 'initial stiffness', above: 0 },
    uy: { description: 'yield displacement', above: 0 },
    alpha: { description: 'stiffness after yield, over k', min: 0, max: 1, default: 0 },
    beta: { description: 'shapes the unloading, which is at the stiffness k for 0.5', above: 0, max: 1, default: 0.5 },
    n: { description: 'sharpness of the yield', min: 1, max: 20, default: 1 },
  },
  create({ k, uy, alpha, beta, n }) {
    const slope = (z: number, heading: number): number => 1 - Math.abs(z) ** n * (z * heading > 0 ? 1 : 1 - 2 * beta);
    return {
      initialMemory: [0, 0],
      usesVelocity: false,
      stuckStiffness: k,
      force(point, memory) {
        let [lastU, z] = memory;
        // Runge-Kutta steps of a fixed length, and then the remainder, keep the force continuous in u.
        const heading = point.u < lastU ? -1 : 1;
        for (let left = Math.abs(point.u - lastU) / uy; left > 0 && z * heading < 1 - 1e-13; left -= 0.02 / n) {
          const h = heading * Math.min(left, 0.02 / n);
          const a = slope(z, heading);
          const b = slope(z + (h * a) / 2, heading);
          const c = slope(z + (h * b) / 2, heading);
          z += (h * (a + 2 * b + 2 * c + slope(z + h * c, heading))) / 6;
        }
        point.force = k * (alpha * point.u + (1 - alpha) * uy * z);
        point.stiffness = k * (alpha + (1 - alpha) * slope(z, heading));
        // romsim keeps these only if the step is accepted.
        memory[0] = point.u;
        memory[1] = z;
      },
    };
  },
} satisfies LawPlugin;
