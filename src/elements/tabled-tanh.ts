/** Past this, tanh is 1 to the last bit. */
const SATURATION = 20;
const KNOTS_PER_UNIT = 16;

let sharedKnots: Float64Array | undefined;

/**
 * tanh to round-off, several times as fast as Math.tanh. It takes the nearest knot from a table and the remainder from
 * a short series, and joins them by tanh(a + b) = (tanh a + tanh b) / (1 + tanh a tanh b).
 */
export class TabledTanh {
  private readonly knots: Float64Array;

  constructor() {
    sharedKnots ??= new Float64Array(SATURATION * KNOTS_PER_UNIT + 1).map((_, k) => Math.tanh(k / KNOTS_PER_UNIT));
    this.knots = sharedKnots;
  }

  of(y: number): number {
    const size = Math.abs(y);
    if (!(size < SATURATION)) return Math.sign(y);
    const knot = (size * KNOTS_PER_UNIT + 0.5) | 0;
    const b = size - knot / KNOTS_PER_UNIT;
    const square = b * b;
    const tanhB = b + b * square * (-1 / 3 + square * (2 / 15 + square * (-17 / 315 + square * (62 / 2835))));
    const tanhA = this.knots[knot];
    const tanh = (tanhA + tanhB) / (1 + tanhA * tanhB);
    return y < 0 ? -tanh : tanh;
  }
}
