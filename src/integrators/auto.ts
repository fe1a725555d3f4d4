import { isViscoelastic } from '../system/lookup.js';
import type { Element, System } from '../system/system.js';
import { counted } from '../wording.js';
import { type ExactSystem, prepareExact } from './exponential/exact-system.js';

/**
 * The exponential method takes fewer steps than IMEX, and far fewer where joints stay nearly stuck. But it solves for
 * three instants at once, on dense matrices, after an eigenproblem of twice the size. Past these it measured no faster.
 */
const MOST_CHANNELS = 40;
const MOST_COORDINATES = 600;
const MOST_COUPLED_MODES = 250;
/** Complex modes further from orthogonal than this would cost accuracy or steps. */
const WORST_CONDITION = 100;

/** Chooses from the bodies and elements alone, so that a run with other loads or another end goes on the same way. */
export function autoChoice(system: System): { exact?: ExactSystem; reason: string } {
  if (system.bodies.some(isViscoelastic)) return { reason: 'a body is viscoelastic' };
  const channels = system.elements.reduce((sum, element) => sum + nonlinearChannels(element), 0);
  const described = counted(channels, 'nonlinear force');
  if (channels > MOST_CHANNELS) return { reason: `there are ${described}` };
  if (system.size > MOST_COORDINATES) return { reason: `there are ${counted(system.size, 'coordinate')}` };
  const exact = prepareExact(system, MOST_COUPLED_MODES);
  if (!exact || exact.modes.condition > WORST_CONDITION)
    return { reason: 'damping couples the modes too closely or too many' };
  return { exact, reason: channels === 0 ? 'the system is linear' : `the system is linear but for ${described}` };
}

function nonlinearChannels(element: Element): number {
  return element.kind === 'pair' && element.law.linear ? 0 : element.rows.length;
}
