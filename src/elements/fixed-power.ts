/** The tables cover 2^-OCTAVES ≤ x < 2, and cut each octave into 2^SLICE_BITS slices. */
const OCTAVES = 63;
const SLICE_BITS = 7;
const SLICES = 1 << SLICE_BITS;
/** Past this exponent the series below would need more terms. */
const LARGEST_EXPONENT = 5;
/** A sweep may try thousands of exponents. */
const MOST_KEPT = 64;

const bits = new DataView(new ArrayBuffer(8));
const kept = new Map<number, FixedPower>();

/** The tables for one exponent, shared by the laws that use it. */
export function fixedPower(exponent: number): FixedPower {
  if (kept.size >= MOST_KEPT) kept.clear();
  const power = kept.get(exponent) ?? new FixedPower(exponent);
  kept.set(exponent, power);
  return power;
}

/**
 * x^p for one p > 0, good to about 1e-15 and several times as fast as Math.pow for x below 2.
 * With x = 2^-n m (1 + z), where m is the middle of a slice, two tables give 2^(-n p) and m^p, and |z| < 2^-8 leaves
 * a short binomial series for (1 + z)^p.
 */
export class FixedPower {
  /** Pairs: the factor that takes the octave or the slice out of x, and that factor to the power -p. */
  private readonly octaves: Float64Array;
  private readonly slices: Float64Array;
  /** The binomial coefficients of z to z⁵. */
  private readonly series = new Float64Array(5);
  private value = NaN;

  constructor(private readonly exponent: number) {
    this.octaves = factorTable(exponent > LARGEST_EXPONENT ? 0 : OCTAVES + 1, exponent, (n) => 2 ** n);
    this.slices = factorTable(SLICES, exponent, (slice) => SLICES / (SLICES + slice + 0.5));
    let coefficient = 1;
    for (let k = 0; k < this.series.length; k++) {
      coefficient *= (exponent - k) / (k + 1);
      this.series[k] = coefficient;
    }
  }

  /** This is small enough always to be inlined, so its number need not be boxed on the way in and out. */
  of(x: number): number {
    this.value = x;
    this.raise();
    return this.value;
  }

  private raise(): void {
    const { octaves, slices, series, value: x } = this;
    bits.setFloat64(0, x, true);
    // A double's high word is its sign, 11 bits of exponent biased by 1023, and 20 bits of mantissa.
    const high = bits.getInt32(4, true);
    const octave = 2 * (1023 - (high >> 20));
    if (octave < 0 || octave >= octaves.length) {
      this.value = x ** this.exponent;
      return;
    }
    const slice = 2 * ((high >> (20 - SLICE_BITS)) & (SLICES - 1));
    const z = x * octaves[octave] * slices[slice] - 1;
    const rest = z * (series[0] + z * (series[1] + z * (series[2] + z * (series[3] + z * series[4]))));
    this.value = octaves[octave + 1] * slices[slice + 1] * (1 + rest);
  }
}

function factorTable(count: number, exponent: number, factor: (index: number) => number): Float64Array {
  const table = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    table[2 * k] = factor(k);
    table[2 * k + 1] = table[2 * k] ** -exponent;
  }
  return table;
}
