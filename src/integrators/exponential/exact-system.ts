import { buildEquations, type Equations } from '../../system/equations/equations.js';
import type { System } from '../../system/system.js';
import { type ComplexModes, coupledDamping, findComplexModes } from './complex-modes.js';
import { type AbsorbedDashpot, findAbsorbed, findDashpots, foldedStiffness } from './ports.js';

/** The linear part that the method advances exactly. */
export interface ExactPart {
  readonly modes: ComplexModes;
  /** For each element, whether the linear part holds the whole of it. */
  readonly absorbed: readonly boolean[];
  readonly dashpots: readonly AbsorbedDashpot[];
}

export interface ExactSystem extends ExactPart {
  readonly equations: Equations;
}

/** The equations with springs and stuck joints folded in, and their complex modes. Undefined if those cannot be had. */
export function prepareExact(system: System, mostCoupled: number = Infinity): ExactSystem | undefined {
  const equations = buildEquations(system, foldedStiffness);
  const absorbed = findAbsorbed(equations);
  const dashpots = findDashpots(equations, absorbed);
  const damping = coupledDamping(equations, dashpots);
  if (damping.sets.some(({ modes }) => modes.length > mostCoupled)) return undefined;
  const modes = findComplexModes(equations, damping);
  return modes && { equations, modes, absorbed, dashpots };
}
