import type { KeySpec } from '../../keys.js';
import { METHODS, type SolverSettings } from '../system.js';

/** The keys of `solver`. Each is also a flag of `run`. */
export const SOLVER_KEYS: Readonly<Record<keyof SolverSettings, KeySpec>> = {
  end: { description: 'the time at which the run ends', optional: true },
  segment: {
    description: 'the time that each response file covers (default: the whole run)',
    optional: true,
    above: 0,
  },
  output_res: {
    description: 'the time between samples (default: a thousandth of a segment)',
    optional: true,
    above: 0,
  },
  tol: { description: 'the relative error to aim for in the histories', default: 1e-3, min: 1e-14, below: 1 },
  dt: { description: 'the first step, or every step of a fixed-step method', optional: true, above: 0 },
  dtmin: { description: 'the shortest step, below which the run stops', optional: true, min: 0 },
  dtmax: { description: 'the longest step', optional: true, above: 0 },
  cutoff: {
    description: 'the wall-clock seconds after which the run saves its state and stops',
    optional: true,
    above: 0,
  },
  method: {
    description: 'the integrator; 4 and 5 stand for imex4 and imex5',
    kind: 'text',
    default: 'auto',
    words: METHODS,
  },
};

/** Values that override the file's, as numbers or as the text of flags. */
export type SolverOverrides = Readonly<Partial<Record<keyof SolverSettings, number | string>>>;
