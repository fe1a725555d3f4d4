import type { KeyValues } from '../../keys.js';
import type { SignalDefinition } from '../../signals/definition.js';
import { type TimeFunction, timeFunctionWaveform } from '../../signals/time-function.js';
import { checkFields, checkNumbers, type Fields, loadPlugin } from './shape.js';
import { describeValue, type PluginSource } from './source.js';
import type { PluginSignal, SignalPlugin } from './types.js';

const EXAMPLE = 'export default { create: () => ({ value: (t) => Math.sin(t), timeScale: 2 * Math.PI }) }';
const FIELDS: Fields = { value: 'function', derivative: 'function', secondDerivative: 'function', start: 'number' };

/** A plug-in's signal, which `createSignal` and `createMotion` take like a built-in one. */
export async function loadSignalPlugin(path: string): Promise<SignalDefinition> {
  const { plugin, source, about } = await loadPlugin<SignalPlugin<KeyValues>>(path, EXAMPLE, true);
  return {
    ...about,
    create(values, { warn }) {
      const created = source.duringSetUp('failed in create', () => plugin.create({ ...values }));
      const signal = typeof created === 'function' ? { value: created } : created;
      checkFields(source, 'what "create" returns', signal, FIELDS, ['value']);
      if (signal.timeScale === undefined) {
        warn(`${about.name} gives no timeScale, so a step could pass over a short pulse. Give it one, or set dtmax.`);
      }
      return timeFunctionWaveform(guarded(signal, source));
    },
  };
}

function guarded(signal: PluginSignal, source: PluginSource): TimeFunction {
  const { start, timeScale } = signal;
  if (timeScale !== undefined && !(typeof timeScale === 'number' && timeScale > 0)) {
    throw source.refusal(`"timeScale" must be a number above 0, not ${describeValue(timeScale)}.`);
  }
  const breaks = checkNumbers(source, 'breaks', signal.breaks);
  if (!breaks.every(Number.isFinite)) throw source.refusal(`"breaks" must be finite, not ${describeValue(breaks)}.`);
  const checked =
    (method: 'value' | 'derivative' | 'secondDerivative'): PluginSignal['value'] =>
    (t) => {
      let value: unknown;
      try {
        value = signal[method]?.(t);
      } catch (error) {
        throw source.threw(error, t);
      }
      if (Number.isFinite(value)) return value as number;
      throw source.misbehaved(`gave ${method} = ${describeValue(value)}`, t);
    };
  return {
    start,
    breaks,
    timeScale: timeScale === Infinity ? undefined : timeScale,
    value: checked('value'),
    derivative: signal.derivative && checked('derivative'),
    secondDerivative: signal.secondDerivative && checked('secondDerivative'),
  };
}
