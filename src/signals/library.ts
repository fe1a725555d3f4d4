import { KeyError } from '../errors.js';
import { checkKeys, type KeySpec, type KeyValues } from '../keys.js';
import { type MotionSettings, type SignalContext, type SignalDefinition, STATES, type Waveform } from './definition.js';
import type { Motion, Signal } from './signal.js';
import { expression } from './types/expression.js';
import { fourier } from './types/fourier.js';
import { haversine } from './types/haversine.js';
import { ramp } from './types/ramp.js';
import { sine } from './types/sine.js';
import { smoothSine } from './types/smooth-sine.js';
import { smoothStep } from './types/smooth-step.js';
import { step } from './types/step.js';
import { sweep } from './types/sweep.js';
import { table } from './types/table.js';
import { fixed, zero } from './types/zero.js';

/** One library serves loads and boundary motion. */
export const SIGNALS: readonly SignalDefinition[] = [
  zero,
  fixed,
  step,
  haversine,
  smoothSine,
  sine,
  smoothStep,
  sweep,
  ramp,
  fourier,
  table,
  expression,
].map(withAliases);

/** The definition of that name, in any letter case, and with a hyphen, an underscore, a space or nothing between words. */
export function findSignal(name: string): SignalDefinition | undefined {
  const letters = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
  return SIGNALS.find((definition) => letters(definition.name) === letters(name));
}

/** A load's signal. It checks the values, and throws KeyError for one that it refuses. */
export async function createSignal(
  definition: SignalDefinition,
  values: KeyValues,
  context: SignalContext,
): Promise<Signal> {
  return (await createWaveform(definition, values, context)).signal();
}

/** A boundary's motion. It checks the values, and throws KeyError for one that it refuses. */
export async function createMotion(
  definition: SignalDefinition,
  values: KeyValues,
  settings: Partial<MotionSettings>,
  context: SignalContext,
): Promise<Motion> {
  const checked = checkSettings(settings);
  return (await createWaveform(definition, values, context)).motion(checked);
}

/** Fills in the defaults, and refuses a constant of integration that the state has no use for. */
export function checkSettings({ state = 'displacement', x0 = 0, v0 = 0 }: Partial<MotionSettings>): MotionSettings {
  const integrations = STATES.indexOf(state);
  if (x0 !== 0 && integrations < 1) {
    throw new KeyError(
      'x0',
      'x0 has no effect on a displacement. Remove it, or set state to velocity or acceleration.',
    );
  }
  if (v0 !== 0 && integrations < 2) {
    throw new KeyError('v0', `v0 has no effect on a ${state}. Remove it, or set state to acceleration.`);
  }
  return { state, x0, v0 };
}

async function createWaveform(
  definition: SignalDefinition,
  values: KeyValues,
  context: SignalContext,
): Promise<Waveform> {
  const named = { ...checkKeys(definition.keys, values) };
  const spelling: Record<string, string> = {};
  for (const [alias, key] of Object.entries(definition.aliases ?? {})) {
    if (named[alias] === undefined) continue;
    if (named[key] !== undefined) {
      throw new KeyError(alias, `"${alias}" and "${spelling[key] ?? key}" mean the same. Give only one.`);
    }
    [named[key], spelling[key]] = [named[alias], alias];
    delete named[alias];
  }
  try {
    return await definition.create(named, context);
  } catch (error) {
    throw error instanceof KeyError && spelling[error.key] ? new KeyError(spelling[error.key], error.message) : error;
  }
}

function withAliases(definition: SignalDefinition): SignalDefinition {
  const keys: Record<string, KeySpec> = { ...definition.keys };
  for (const [alias, key] of Object.entries(definition.aliases ?? {})) {
    keys[alias] = { ...keys[key], description: `The same as ${key}`, optional: true };
  }
  return { ...definition, keys };
}
