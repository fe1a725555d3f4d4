import type { Curve } from './curve.js';
import { type MotionSettings, STATES, type Waveform } from './definition.js';
import { Quadrature } from './quadrature.js';
import type { Motion } from './signal.js';

/** The curve, zero before `start` if that is given. Integrals begin at `start`, or else at time zero. */
export function curveWaveform(whole: Curve, start?: number): Waveform {
  const curve = start === undefined ? whole : startingAt(start, whole);
  return { signal: () => curve, motion: (settings) => curveMotion(curve, start, settings) };
}

function startingAt(start: number, curve: Curve): Curve {
  return {
    mayHideDetail: curve.mayHideDetail,
    searchesForBreaks: curve.searchesForBreaks,
    value: (t, within) => (within < start ? 0 : curve.value(t, within)),
    derivatives(t: number, within: number, count: number, into: Float64Array, at: number): void {
      if (within < start) into.fill(0, at, at + count + 1);
      else curve.derivatives(t, within, count, into, at);
    },
    nextBreak: (t) => (t < start ? start : curve.nextBreak(t)),
    timeScale: (t) => (t < start ? Infinity : curve.timeScale(t)),
  };
}

function curveMotion(curve: Curve, start: number | undefined, { state, x0, v0 }: MotionSettings): Motion {
  const integrations = STATES.indexOf(state);
  const withoutIntegrals: Motion = {
    evaluate(t: number, within: number, into: Float64Array, at: number): void {
      into[at] = into[at + 1] = 0;
      curve.derivatives(t, within, 2 - integrations, into, at + integrations);
    },
    nextBreak: (t) => curve.nextBreak(t),
    timeScale: (t) => curve.timeScale(t),
    searchesForBreaks: curve.searchesForBreaks,
  };
  if (integrations === 0) return withoutIntegrals;
  const quadrature = new Quadrature(curve, start);
  const integrals = new Float64Array(2);
  return {
    ...withoutIntegrals,
    withoutIntegrals,
    evaluate(t: number, within: number, into: Float64Array, at: number): void {
      withoutIntegrals.evaluate(t, within, into, at);
      quadrature.integrals(t, integrals);
      into[at] = x0 + v0 * t + integrals[integrations - 1];
      if (integrations === 2) into[at + 1] = v0 + integrals[0];
    },
  };
}
