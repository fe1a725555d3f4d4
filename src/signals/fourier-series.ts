import { type MotionSettings, STATES, type Waveform } from './definition.js';
import type { Motion, Signal } from './signal.js';

export interface FourierTerms {
  readonly omega: Float64Array;
  readonly real: Float64Array;
  readonly imag: Float64Array;
}

/** Re Σ (real + i imag) exp(iωt) until `end`, and zero after. Its integrals have no drift but that of an ω = 0 term. */
export function fourierSeries(terms: FourierTerms, end: number): Waveform {
  return {
    signal: () => new Series(terms, [0, 0, 0], end),
    motion({ state, x0, v0 }: MotionSettings): Motion {
      const integrations = STATES.indexOf(state);
      if (integrations === 0) return new Series(terms, [0, 0, 0], end);
      const mean = terms.real.reduce((sum, value, k) => sum + (terms.omega[k] === 0 ? value : 0), 0);
      const once = integrated(terms);
      return integrations === 1
        ? new Series(once, [x0, mean, 0], end)
        : new Series(integrated(once), [x0, v0, mean], end);
    },
  };
}

/** Each coefficient over iω. */
function integrated({ omega, real, imag }: FourierTerms): FourierTerms {
  return { omega, real: omega.map((w, k) => w && imag[k] / w), imag: omega.map((w, k) => w && -real[k] / w) };
}

/** The step between frequencies that are evenly spaced to round-off, as an FFT's are; otherwise 0. */
function evenSpacing(omega: Float64Array): number {
  const spacing = (omega[omega.length - 1] - omega[0]) / (omega.length - 1);
  return omega.length > 2 && omega.every((w, k) => Math.abs(w - omega[0] - k * spacing) <= 1e-14 * Math.abs(w))
    ? spacing
    : 0;
}

/** Sines and cosines are worked out afresh after this many rotations, so that round-off cannot build up. */
const ROTATIONS = 64;

class Series implements Signal, Motion {
  /** The displacement, velocity and acceleration at time zero of a motion that is added to the series. */
  private readonly drift: readonly number[];
  private readonly spacing: number;
  private readonly shortestPeriod: number;
  private readonly scratch = new Float64Array(3);

  constructor(
    private readonly terms: FourierTerms,
    drift: readonly number[],
    private readonly end: number,
  ) {
    this.drift = drift;
    this.spacing = evenSpacing(terms.omega);
    const highest = terms.omega.reduce(
      (most, w, k) => (terms.real[k] || terms.imag[k] ? Math.max(most, Math.abs(w)) : most),
      0,
    );
    this.shortestPeriod = (2 * Math.PI) / highest;
  }

  value(t: number, within: number): number {
    this.evaluate(t, within, this.scratch, 0);
    return this.scratch[0];
  }

  evaluate(t: number, within: number, into: Float64Array, at: number): void {
    if (within >= this.end) {
      into.fill(0, at, at + 3);
      return;
    }
    const { omega, real, imag } = this.terms;
    const { drift, spacing } = this;
    let x = drift[0] + t * (drift[1] + (t * drift[2]) / 2);
    let v = drift[1] + t * drift[2];
    let a = drift[2];
    const turnCos = Math.cos(spacing * t);
    const turnSin = Math.sin(spacing * t);
    let cos = 1;
    let sin = 0;
    for (let k = 0; k < omega.length; k++) {
      const w = omega[k];
      if (spacing === 0 || k % ROTATIONS === 0) {
        cos = Math.cos(w * t);
        sin = Math.sin(w * t);
      } else {
        const turned = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = turned;
      }
      const term = real[k] * cos - imag[k] * sin;
      x += term;
      v -= w * (real[k] * sin + imag[k] * cos);
      a -= w * w * term;
    }
    into[at] = x;
    into[at + 1] = v;
    into[at + 2] = a;
  }

  nextBreak(t: number): number {
    return t < this.end ? this.end : Infinity;
  }

  timeScale(t: number): number {
    return t < this.end ? this.shortestPeriod : Infinity;
  }
}
