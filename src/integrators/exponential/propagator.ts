import { blockEntry } from '../../linalg/kernels.js';
import { FORCE_BASIS } from './collocation.js';
import type { ComplexModes } from './complex-modes.js';
import { PHI_COUNT, PhiFunctions } from './phi-functions.js';

/**
 * The exact solution of ẋ = A x + f, where f is the parabola through its values at the nodes: the state at a fraction
 * of a step, and its rate, as 2 × 2 matrices times the start state and those three forces.
 */
export class Propagator {
  private readonly phi = new PhiFunctions();
  private readonly room: number;
  /** For each block, A = mean I + N with N = [half, upper; lower, −half], then N² and the determinant of A. */
  private readonly parts: Float64Array;
  /** α and β of the four matrices for the state, and then of those for the rate. */
  private readonly alpha = new Float64Array(8);
  private readonly beta = new Float64Array(8);

  constructor({ blocks, room }: ComplexModes) {
    this.room = room;
    this.parts = Float64Array.from(
      blocks.flatMap(([a, b, c, d]) => [(a + d) / 2, (a - d) / 2, b, c, (a - d) ** 2 / 4 + b * c, a * d - b * c]),
    );
  }

  /** Writes the table of `blockProducts` whose outputs are the state at each fraction of the step, and then each rate. */
  fill(table: Float64Array, length: number, fractions: readonly number[]): void {
    const { parts, alpha, beta } = this;
    for (let block = 0; block < parts.length / 6; block++) {
      for (let output = 0; output < fractions.length; output++) {
        this.solveBlock(block, length * fractions[output], fractions[output]);
        for (let k = 0; k < 8; k++) {
          const entry = blockEntry(this.room, 4, k < 4 ? output : fractions.length + output, k % 4, block);
          table[entry] = alpha[k] + beta[k] * parts[6 * block + 1];
          table[entry + 2] = beta[k] * parts[6 * block + 2];
          table[entry + 4] = beta[k] * parts[6 * block + 3];
          table[entry + 6] = alpha[k] - beta[k] * parts[6 * block + 1];
        }
      }
    }
  }

  /**
   * Writes outputs of a table of one term, from `first` on, which multiply a row by sums of the φₖ(time A). `weights` has
   * those of each φₖ and then of the identity, for each output.
   */
  fillSums(table: Float64Array, first: number, time: number, weights: Float64Array): void {
    const { phi, parts } = this;
    phi.count = PHI_COUNT;
    for (let block = 0; block < parts.length / 6; block++) {
      this.evaluatePhi(block, time);
      for (let output = first, w = 0; w < weights.length; output++, w += PHI_COUNT + 1) {
        let alpha = weights[w + PHI_COUNT];
        let beta = 0;
        for (let k = 0; k < PHI_COUNT; k++) {
          alpha += weights[w + k] * phi.alpha[k];
          beta += weights[w + k] * phi.beta[k] * time;
        }
        const entry = blockEntry(this.room, 1, output, 0, block);
        table[entry] = alpha + beta * parts[6 * block + 1];
        table[entry + 2] = beta * parts[6 * block + 3];
        table[entry + 4] = beta * parts[6 * block + 2];
        table[entry + 6] = alpha - beta * parts[6 * block + 1];
      }
    }
  }

  /** Writes the state and then the rate at a fraction of the step, from the start state and the forces that follow it. */
  apply(length: number, fraction: number, inputs: Float64Array, outputs: Float64Array): void {
    const { parts, room, alpha, beta } = this;
    for (let block = 0; block < parts.length / 6; block++) {
      this.solveBlock(block, length * fraction, fraction);
      for (let output = 0; output < 2; output++) {
        let first = 0;
        let second = 0;
        let turnedFirst = 0;
        let turnedSecond = 0;
        for (let term = 0, k = 4 * output, from = block; term < 4; term++, k++, from += 2 * room) {
          first += alpha[k] * inputs[from];
          second += alpha[k] * inputs[from + room];
          turnedFirst += beta[k] * inputs[from];
          turnedSecond += beta[k] * inputs[from + room];
        }
        const half = parts[6 * block + 1];
        outputs[2 * room * output + block] = first + half * turnedFirst + parts[6 * block + 2] * turnedSecond;
        outputs[2 * room * output + room + block] = second + parts[6 * block + 3] * turnedFirst - half * turnedSecond;
      }
    }
  }

  /** A force θᵏ gives the state k! θᵏ t φₖ₊₁(t A) at the time t, and the rate k! θᵏ φₖ(t A). */
  private solveBlock(block: number, time: number, fraction: number): void {
    const { phi, parts, alpha, beta } = this;
    const mean = parts[6 * block];
    const spread = parts[6 * block + 4];
    phi.count = 4;
    this.evaluatePhi(block, time);
    alpha[0] = phi.alpha[0];
    beta[0] = time * phi.beta[0];
    alpha[4] = mean * alpha[0] + spread * beta[0];
    beta[4] = alpha[0] + mean * beta[0];
    for (let node = 0; node < 3; node++) {
      const constant = FORCE_BASIS[3 * node];
      const linear = FORCE_BASIS[3 * node + 1] * fraction;
      const square = 2 * FORCE_BASIS[3 * node + 2] * fraction * fraction;
      alpha[1 + node] = time * (constant * phi.alpha[1] + linear * phi.alpha[2] + square * phi.alpha[3]);
      beta[1 + node] = time * time * (constant * phi.beta[1] + linear * phi.beta[2] + square * phi.beta[3]);
      alpha[5 + node] = constant * phi.alpha[0] + linear * phi.alpha[1] + square * phi.alpha[2];
      beta[5 + node] = time * (constant * phi.beta[0] + linear * phi.beta[1] + square * phi.beta[2]);
    }
  }

  private evaluatePhi(block: number, time: number): void {
    const { phi, parts } = this;
    phi.mean = parts[6 * block] * time;
    phi.spread = parts[6 * block + 4] * time * time;
    phi.determinant = parts[6 * block + 5] * time * time;
    phi.evaluate();
  }
}
