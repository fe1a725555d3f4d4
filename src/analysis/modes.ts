import type { Body } from '../body/body.js';
import { frequencyOf } from '../body/natural-modes.js';
import type { Warn } from '../errors.js';
import { linearModes } from '../statics/linear-modes.js';
import { tangentAt } from '../statics/tangent.js';
import type { System } from '../system/system.js';
import { operatingPoint, warnOfRelaxation } from './operating-point.js';

export interface Modes {
  /** Undamped natural frequencies in cycles per unit of time, ascending, with each rigid mode as 0. */
  readonly frequencies: number[];
  /** Each mode's ratio to critical damping, φᵀ C φ / 2ω; 0 for a rigid mode. */
  readonly damping: number[];
  /** How many modes are rigid. */
  readonly rigid: number;
}

export interface ModesOptions {
  readonly warn?: Warn;
}

/** The modes of a free body, or of a system with each element at its tangent stiffness in the initial state. */
export async function modes(subject: System | Body, { warn = () => {} }: ModesOptions = {}): Promise<Modes> {
  const system = 'bodies' in subject ? subject : systemOfBody(subject);
  warnOfRelaxation(system, warn);
  const { preload, from } = system.initial;
  const settled = preload !== undefined || from !== undefined;
  const found = linearModes(system, tangentAt(system, await operatingPoint(system), settled, warn));
  return {
    frequencies: found.map(({ square }) => frequencyOf(square)),
    damping: found.map(({ square, damping }) => (square > 0 ? damping / (2 * Math.sqrt(square)) : 0)),
    rigid: found.filter(({ square }) => square === 0).length,
  };
}

function systemOfBody(body: Body): System {
  const { source, C, K, viscoelastic = [] } = body;
  const damping = C ? ({ kind: 'matrix', C } as const) : ({ kind: 'proportional', alpha: 0, beta: 0 } as const);
  const rest = new Float64Array(K.rows);
  return {
    name: source,
    path: source,
    text: '',
    parameters: {},
    bodies: [{ name: source, body, first: 0, damping, relaxations: viscoelastic }],
    size: K.rows,
    loads: [],
    boundaries: [],
    ties: [],
    tied: [],
    interfaces: [],
    elements: [],
    outputs: [],
    initial: { time: 0, displacement: rest, velocity: rest },
    solver: { tol: 0, method: 'auto' },
    off: [],
    plugins: [],
  };
}
