import { type MotionSettings, STATES, type Waveform } from './definition.js';
import { Pieces } from './pieces.js';
import type { Motion, Signal } from './signal.js';

/** From `start` until the next arc: level + slope τ + cosine cos(2π τ / period) + sine sin(2π τ / period). */
export interface Arc {
  readonly start: number;
  /** Where τ is zero; `start` unless given. */
  readonly origin?: number;
  readonly level?: number;
  readonly slope?: number;
  readonly cosine?: number;
  readonly sine?: number;
  readonly period?: number;
}

/** A cubic and a harmonic in τ = t − origin, which is enough for an arc and for its first two integrals. */
interface Terms {
  readonly origin: number;
  readonly cubic: Float64Array;
  readonly cosine: number;
  readonly sine: number;
  readonly omega: number;
}

/** How the constants of integration are chosen: to join each arc to the last, or to leave a harmonic without drift. */
type Integrals = 'continuous' | 'drift-free';

/** A signal that is zero until its first arc, with exact derivatives and integrals. */
export function arcs(list: readonly Arc[], integrals: Integrals = 'continuous'): Waveform {
  const starts = Float64Array.from(list, (arc) => arc.start);
  const terms = [termsOf({ start: 0 }), ...list.map(termsOf)];
  const scales = Float64Array.of(Infinity, ...list.map((arc) => arc.period ?? Infinity));
  return {
    signal: () => new ArcCurve(starts, terms, scales),
    motion(settings: MotionSettings): Motion {
      let displacement = terms;
      for (let k = STATES.indexOf(settings.state); k > 0; k--) {
        displacement = integrate(displacement, starts, k === 2 ? settings.v0 : settings.x0, integrals);
      }
      return new ArcCurve(starts, displacement, scales);
    },
  };
}

function termsOf({ start, origin = start, level = 0, slope = 0, cosine = 0, sine = 0, period }: Arc): Terms {
  return {
    origin,
    cubic: Float64Array.of(level, slope, 0, 0),
    cosine,
    sine,
    omega: period ? (2 * Math.PI) / period : 0,
  };
}

function valueAt({ origin, cubic, cosine, sine, omega }: Terms, t: number): number {
  const tau = t - origin;
  let value = cubic[0] + tau * (cubic[1] + tau * (cubic[2] + tau * cubic[3]));
  if (cosine !== 0) value += cosine * Math.cos(omega * tau);
  if (sine !== 0) value += sine * Math.sin(omega * tau);
  return value;
}

/** The integral whose first piece has the value `constant` at time zero. */
function integrate(pieces: readonly Terms[], starts: Float64Array, constant: number, integrals: Integrals): Terms[] {
  const result: Terms[] = [];
  for (const [k, { origin, cubic, cosine, sine, omega }] of pieces.entries()) {
    const integral: Terms = {
      origin,
      cubic: Float64Array.of(0, cubic[0], cubic[1] / 2, cubic[2] / 3),
      cosine: omega && -sine / omega,
      sine: omega && cosine / omega,
      omega,
    };
    if (k === 0) integral.cubic[0] = constant;
    else if (integrals === 'drift-free') integral.cubic[0] = valueAt(result[0], origin);
    else integral.cubic[0] = valueAt(result[k - 1], starts[k - 1]) - valueAt(integral, starts[k - 1]);
    result.push(integral);
  }
  return result;
}

class ArcCurve implements Signal, Motion {
  private readonly pieces: Pieces;

  constructor(
    starts: Float64Array,
    private readonly terms: readonly Terms[],
    private readonly scales: Float64Array,
  ) {
    this.pieces = new Pieces(starts);
  }

  value(t: number, within: number): number {
    return valueAt(this.terms[this.pieces.indexOf(within)], t);
  }

  evaluate(t: number, within: number, into: Float64Array, at: number): void {
    const { origin, cubic, cosine, sine, omega } = this.terms[this.pieces.indexOf(within)];
    const tau = t - origin;
    const cos = Math.cos(omega * tau);
    const sin = Math.sin(omega * tau);
    const harmonic = cosine * cos + sine * sin;
    into[at] = cubic[0] + tau * (cubic[1] + tau * (cubic[2] + tau * cubic[3])) + harmonic;
    into[at + 1] = cubic[1] + tau * (2 * cubic[2] + 3 * tau * cubic[3]) + omega * (sine * cos - cosine * sin);
    into[at + 2] = 2 * cubic[2] + 6 * tau * cubic[3] - omega * omega * harmonic;
  }

  nextBreak(t: number): number {
    return this.pieces.after(t);
  }

  timeScale(t: number): number {
    return this.scales[this.pieces.indexOf(t)];
  }
}
