import { numbersOf } from '../../keys.js';
import type { Curve } from '../curve.js';
import { AMPLITUDE, type SignalDefinition, START } from '../definition.js';

/** Eq. B-7, without its spurious last factor. */
export const sweep: SignalDefinition = {
  name: 'sweep',
  description: 'A sine whose frequency is f0 exp(base rate (t − start))',
  keys: {
    amplitude: AMPLITUDE,
    f0: { description: 'Frequency at the start, in cycles a unit of time', above: 0 },
    base: { description: "The manual's c: log(2) for a rate in octaves, log(10) for decades, or 1", above: 0 },
    rate: { description: 'Octaves or decades a unit of time; negative to sweep down' },
    start: START,
  },
  load: { number: 6, params: ['amplitude', 'f0', 'base', 'rate', 'start'] },
  async create(values) {
    const { amplitude, f0, base, rate, start } = numbersOf(values);
    const { curveWaveform } = await import('../curve-waveform.js');
    return curveWaveform(sweptSine(amplitude, 2 * Math.PI * f0, base * rate, start), start);
  },
};

function sweptSine(amplitude: number, firstOmega: number, growth: number, start: number): Curve {
  const phaseAt = (t: number): number =>
    firstOmega * (growth === 0 ? t - start : Math.expm1(growth * (t - start)) / growth);
  const omegaAt = (t: number): number => firstOmega * Math.exp(growth * (t - start));
  return {
    value: (t) => amplitude * Math.sin(phaseAt(t)),
    derivatives(t: number, _within: number, count: number, into: Float64Array, at: number): void {
      const phase = phaseAt(t);
      into[at] = amplitude * Math.sin(phase);
      if (count === 0) return;
      const omega = omegaAt(t);
      into[at + 1] = amplitude * omega * Math.cos(phase);
      if (count === 2) into[at + 2] = growth * into[at + 1] - omega * omega * into[at];
    },
    nextBreak: () => Infinity,
    // The present period, unless the frequency changes faster than that.
    timeScale: (t) => Math.min((2 * Math.PI) / omegaAt(t), 1 / Math.abs(growth)),
  };
}
