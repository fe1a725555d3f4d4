import { KeyError } from '../errors.js';
import { parseComplex } from '../formats/complex.js';
import type { KeyValue, KeyValues } from '../keys.js';
import { counted } from '../wording.js';
import { type MotionState, type SignalDefinition, STATES } from './definition.js';
import { SIGNALS } from './library.js';

/** An entry of `params`. Lists stand for the vectors of Table C, with a complex number as [real, imag] or "1+2i". */
export type ManualParam = number | string | readonly ManualParam[];

export interface ManualSignal {
  readonly definition: SignalDefinition;
  readonly values: KeyValues;
  /** The constants of integration, where `params` holds them. */
  readonly x0?: number;
  readonly v0?: number;
}

/** The definition that has this number in Table B (for a load) or Table C (for a boundary). */
export function numberedSignal(table: 'load' | 'boundary', type: number): SignalDefinition {
  const found = SIGNALS.find((definition) => definition[table]?.number === type);
  if (found) return found;
  const rows = SIGNALS.flatMap(({ name, [table]: row }) => (row ? [`${row.number} (${name})`] : []));
  throw new KeyError('type', `there is no ${table} function ${type}. The numbers are: ${rows.sort().join(', ')}.`);
}

/** A row of Table B. */
export function manualLoad(type: number, params: readonly ManualParam[]): ManualSignal {
  const definition = numberedSignal('load', type);
  const names = definition.load?.params ?? [];
  return {
    definition,
    values: type === 0 ? {} : nameParams(names, params, `load function ${type} (${definition.name})`),
  };
}

/** A row of Table C. Type 0 keeps `params` that do not fit it, as a switched-off function does, and ignores them. */
export function manualBoundary(type: number, params: readonly ManualParam[], state: MotionState): ManualSignal {
  const definition = numberedSignal('boundary', type);
  const lacking = ['x0', 'v0'].slice(STATES.indexOf(state));
  const names = (definition.boundary?.params ?? []).filter((name) => !lacking.includes(name));
  if (type === 0 && params.length !== names.length) return { definition, values: {} };
  const { x0, v0, ...values } = nameParams(names, params, `boundary function ${type} (${definition.name}) as ${state}`);
  if (typeof x0 === 'object' || typeof v0 === 'object') {
    throw new KeyError('params', 'x0 and v0 must be single numbers.');
  }
  return { definition, values, x0: x0 as number | undefined, v0: v0 as number | undefined };
}

function nameParams(names: readonly string[], params: readonly ManualParam[], subject: string): KeyValues {
  if (params.length !== names.length) {
    const wanted = `${counted(names.length, 'value')} in params, [${names.join(', ')}]`;
    throw new KeyError('params', `${subject} takes ${wanted}, and has ${params.length}.`);
  }
  const values: Record<string, KeyValue> = {};
  for (const [k, name] of names.entries()) {
    const param = params[k];
    const entries = typeof param === 'object' ? param : [param];
    if (name === 'X') {
      const pairs = entries.map(complexEntry);
      values.real = pairs.map(([real]) => real);
      values.imag = pairs.map(([, imag]) => imag);
    } else if (!entries.every((entry) => typeof entry === 'number')) {
      throw new KeyError('params', `${name}, entry ${k + 1} of params, must hold real numbers only.`);
    } else if (name === 'omega') values.omega = entries as number[];
    else if (name !== 'end' || param !== Infinity) values[name] = param as number | number[];
  }
  return values;
}

function complexEntry(entry: ManualParam): readonly [real: number, imag: number] {
  if (typeof entry === 'number') return [entry, 0];
  const pair = typeof entry === 'string' ? parseComplex(entry) : entry;
  if (pair?.length === 2 && typeof pair[0] === 'number' && typeof pair[1] === 'number') return [pair[0], pair[1]];
  throw new KeyError('params', 'write each Fourier coefficient as a number, as [real, imag] or as "1.5-2i".');
}
