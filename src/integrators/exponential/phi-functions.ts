/** 1/k!. */
const RECIPROCAL_FACTORIALS = Float64Array.from({ length: 22 }, (_, k) => {
  let value = 1;
  for (let j = 2; j <= k; j++) value /= j;
  return value;
});
export const PHI_COUNT = 6;
const LAST_TERM = RECIPROCAL_FACTORIALS.length - 1;

/**
 * φ₀(Z) = exp Z and φₖ₊₁(Z) = (φₖ(Z) − 1/k!) / Z up to φ₅, for a 2 × 2 matrix Z = mean I + N with N² = spread I. Any
 * function of it is α I + β N, with no special case where its eigenvalues are zero or equal.
 */
export class PhiFunctions {
  // Z.
  mean = 0;
  spread = 0;
  determinant = 0;
  /** How many of the functions are wanted. */
  count = PHI_COUNT;

  readonly alpha = new Float64Array(PHI_COUNT);
  readonly beta = new Float64Array(PHI_COUNT);

  evaluate(): void {
    const { mean, spread, determinant } = this;
    const root = Math.sqrt(Math.abs(spread));
    const largest = spread < 0 ? Math.sqrt(determinant) : Math.abs(mean) + root;
    if (largest <= 1) this.bySeries();
    else if (Math.abs(determinant) >= 0.5 * largest) this.byRecurrence();
    else this.byEigenvalues();
  }

  /** Horner's rule passes through the other functions on its way to the exponential. */
  private bySeries(): void {
    const { mean, spread } = this;
    let alpha = 0;
    let beta = 0;
    for (let k = LAST_TERM; k >= 0; k--) {
      const next = RECIPROCAL_FACTORIALS[k] + mean * alpha + spread * beta;
      beta = alpha + mean * beta;
      alpha = next;
      if (k < PHI_COUNT) {
        this.alpha[k] = alpha;
        this.beta[k] = beta;
      }
    }
  }

  /** Neither eigenvalue is small, so the division by Z loses little. */
  private byRecurrence(): void {
    const { mean, spread, determinant, alpha, beta } = this;
    const root = Math.sqrt(Math.abs(spread));
    if (spread <= 0) {
      const decay = Math.exp(mean);
      alpha[0] = decay * Math.cos(root);
      beta[0] = root === 0 ? decay : (decay * Math.sin(root)) / root;
    } else {
      const slower = Math.exp(mean < 0 ? determinant / (mean - root) : mean + root);
      const gap = Math.expm1(-2 * root);
      alpha[0] = slower * (1 + 0.5 * gap);
      beta[0] = (-0.5 * slower * gap) / root;
    }
    for (let k = 0; k < this.count - 1; k++) {
      const rest = alpha[k] - RECIPROCAL_FACTORIALS[k];
      alpha[k + 1] = (mean * rest - spread * beta[k]) / determinant;
      beta[k + 1] = (mean * beta[k] - rest) / determinant;
    }
  }

  /** One real eigenvalue is small and the other is not, so they are far enough apart to be taken one at a time. */
  private byEigenvalues(): void {
    const { mean, alpha, beta } = this;
    const large = mean + (mean < 0 ? -1 : 1) * Math.sqrt(this.spread);
    const small = this.determinant / large;
    let value = 0;
    for (let k = LAST_TERM; k >= 0; k--) {
      value = RECIPROCAL_FACTORIALS[k] + small * value;
      if (k < PHI_COUNT) alpha[k] = value;
    }
    value = Math.exp(large);
    for (let k = 0; k < PHI_COUNT; k++) {
      beta[k] = (alpha[k] - value) / (small - large);
      alpha[k] = 0.5 * (alpha[k] + value);
      value = (value - RECIPROCAL_FACTORIALS[k]) / large;
    }
  }
}
