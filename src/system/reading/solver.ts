import { blamedOn, KeyError } from '../../errors.js';
import type { YamlNode } from '../../formats/yaml.js';
import { checkKeys, type KeyValue } from '../../keys.js';
import { evaluateExpression } from '../../signals/expression.js';
import { brief } from '../../wording.js';
import type { SolverSettings } from '../system.js';
import type { Start } from './initial.js';
import { readKeyValues } from './key-values.js';
import type { Scope } from './parameters.js';
import { SOLVER_KEYS, type SolverOverrides } from './solver-keys.js';

/** The file's settings, with the overrides in their place. */
export async function readSolver(
  root: YamlNode,
  overrides: SolverOverrides,
  start: Start,
  scope: Scope,
): Promise<SolverSettings> {
  const node = root.peek('solver');
  const values = node ? await readKeyValues(node, SOLVER_KEYS, [], scope) : {};
  const flags = new Map(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const flagError = (key: string, error: unknown): unknown => blamedOn(`--${key} ${flags.get(key)}`, error);
  for (const [key, value] of flags) {
    try {
      values[key] =
        typeof value === 'string' && key !== 'method' ? await evaluateExpression(value, scope.parameters) : value;
    } catch (error) {
      throw flagError(key, error);
    }
  }
  try {
    return checkSolver(values, start);
  } catch (error) {
    if (error instanceof KeyError && flags.has(error.key)) throw flagError(error.key, error);
    return (node ?? root).blame(() => Promise.reject(error));
  }
}

function checkSolver(values: Record<string, KeyValue>, { time, from }: Start): SolverSettings {
  const method = /^[45]$/.test(`${values.method}`) ? `imex${values.method}` : values.method;
  const settings = checkKeys(SOLVER_KEYS, { ...values, method }) as unknown as SolverSettings;
  const { end, dt, dtmin = 0, dtmax = Infinity } = settings;
  if (end !== undefined && from === undefined && end <= time) {
    throw new KeyError(
      'end',
      `"end" must be after the start, ${brief(time)}, but is ${brief(end)}. It is a time, not a duration.`,
    );
  }
  if (dtmin > dtmax) throw new KeyError('dtmin', `"dtmin" must not exceed "dtmax", ${brief(dtmax)}.`);
  if (dt !== undefined && (dt < dtmin || dt > dtmax)) {
    throw new KeyError('dt', `"dt" must lie between "dtmin" and "dtmax", ${brief(dtmin)} and ${brief(dtmax)}.`);
  }
  return settings;
}
