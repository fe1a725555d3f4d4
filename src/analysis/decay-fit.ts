/** exp(−decay t) cos(omega t + phase), with time counted in samples. */
export interface Pole {
  readonly decay: number;
  readonly omega: number;
}

export interface Decay extends Pole {
  /** The place, in samples, that the fit describes best. It is before the window's centre, where the motion is larger. */
  readonly at: number;
  /** The amplitude there. */
  readonly amplitude: number;
}

/** The unknowns: a parabola for offset and drift, the cosine and the sine, and each of those two times t. */
const TERMS = 7;
const MOST_ITERATIONS = 8;

/**
 * Fits a decaying sine on a parabola to the samples within `reach` of `centre`, by Gauss-Newton from the guess.
 * The weights fall smoothly to zero, so that vibration at other frequencies has almost no effect.
 * Undefined where nothing near the guess fits.
 */
export function fitDecay(values: Float64Array, centre: number, reach: number, guess: Pole): Decay | undefined {
  let { decay, omega } = guess;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const { terms, centroid } = linearFit(values, centre, reach, { decay, omega });
    const [, , , cosine, sine, cosineSlope, sineSlope] = terms;
    const square = cosine ** 2 + sine ** 2;
    const decayChange = -(cosine * cosineSlope + sine * sineSlope) / square;
    const omegaChange = (cosine * sineSlope - sine * cosineSlope) / square;
    // The changes are over `reach`: more than a radian or so is outside what the linearisation can tell.
    const change = Math.hypot(decayChange, omegaChange);
    const part = Math.min(1, 1 / change) / reach;
    decay += decayChange * part;
    omega -= omegaChange * part;
    if (!(Math.abs(omega - guess.omega) * reach < Math.PI && Math.abs(decay) * reach < 5)) return undefined;
    if (change < 1e-3 * Math.abs(decay) * reach + 1e-9) {
      return { decay, omega, at: centre + centroid, amplitude: Math.sqrt(square) * Math.exp(-decay * centroid) };
    }
  }
  return undefined;
}

/** The amplitude at `centre` of the part of the samples that has this pole. */
export function amplitudeOf(values: Float64Array, centre: number, reach: number, pole: Pole): number {
  const { terms } = linearFit(values, centre, reach, pole);
  return Math.hypot(terms[3], terms[4]);
}

/** Weighted least squares for the terms at a fixed pole, and the centroid of the weighted vibration's square. */
function linearFit(
  values: Float64Array,
  centre: number,
  reach: number,
  { decay, omega }: Pole,
): { terms: Float64Array; centroid: number } {
  const width = TERMS + 1;
  const normal = new Float64Array(TERMS * width);
  const row = new Float64Array(width);
  const turnRe = Math.exp(-decay) * Math.cos(omega);
  const turnIm = Math.exp(-decay) * Math.sin(omega);
  let re = Math.exp(decay * reach) * Math.cos(omega * reach);
  let im = -Math.exp(decay * reach) * Math.sin(omega * reach);
  let power = 0;
  let moment = 0;
  for (let k = -reach; k <= reach; k++) {
    const t = k / reach;
    const taper = 1 - t * t;
    const weight = taper * taper * taper * taper;
    row[0] = 1;
    row[1] = t;
    row[2] = t * t;
    row[3] = re;
    row[4] = im;
    row[5] = t * re;
    row[6] = t * im;
    row[7] = values[centre + k] - values[centre];
    for (let i = 0; i < TERMS; i++) {
      const weighted = weight * row[i];
      for (let j = i; j < width; j++) normal[i * width + j] += weighted * row[j];
    }
    power += weight * (re * re + im * im);
    moment += weight * (re * re + im * im) * k;
    const turned = re * turnRe - im * turnIm;
    im = re * turnIm + im * turnRe;
    re = turned;
  }
  return { terms: solveNormalEquations(normal), centroid: moment / power };
}

/** Gaussian elimination on the upper triangle of a symmetric matrix, whose last column is the right-hand side. */
function solveNormalEquations(normal: Float64Array): Float64Array {
  const width = TERMS + 1;
  for (let pivot = 0; pivot < TERMS; pivot++) {
    for (let i = pivot + 1; i < TERMS; i++) {
      const factor = normal[pivot * width + i] / normal[pivot * width + pivot];
      for (let j = i; j < width; j++) normal[i * width + j] -= factor * normal[pivot * width + j];
    }
  }
  const terms = new Float64Array(TERMS);
  for (let i = TERMS - 1; i >= 0; i--) {
    let rest = normal[i * width + TERMS];
    for (let j = i + 1; j < TERMS; j++) rest -= normal[i * width + j] * terms[j];
    terms[i] = rest / normal[i * width + i];
  }
  return terms;
}
