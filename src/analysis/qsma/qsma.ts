import { frequencyOf } from '../../body/natural-modes.js';
import { AnalysisError, InputError, type Warn } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { dot, times } from '../../linalg/matrix.js';
import { staticDrives } from '../../statics/condensed.js';
import { type LinearMode, linearModes } from '../../statics/linear-modes.js';
import { restingPose } from '../../statics/preload.js';
import { type Pose, tangentAt } from '../../statics/tangent.js';
import { buildEquations } from '../../system/equations/equations.js';
import { dampingMatrix } from '../../system/equations/modal-damping.js';
import { dashpotOf } from '../../system/lookup.js';
import { rowTimes } from '../../system/rows.js';
import type { Element, Freedom, System } from '../../system/system.js';
import { brief, counted, listed } from '../../wording.js';
import { warnOfRelaxation } from '../operating-point.js';
import { drivenLoops } from './cycle.js';
import type { Loop } from './loop.js';
import { masingLoops } from './masing.js';
import { ModalLoad } from './modal-load.js';

export interface QsmaOptions {
  /** Which elastic mode, from 1. */
  readonly mode: number;
  /** The lowest and the highest mass-normalised modal amplitude. */
  readonly amplitude: readonly [low: number, high: number];
  /** How many amplitudes, evenly spaced in their logarithm. */
  readonly points?: number;
  /** Drive whole cycles even where Masing's rules would do. */
  readonly cycle?: boolean;
  readonly warn?: Warn;
}

export interface Qsma {
  readonly mode: number;
  readonly method: 'masing' | 'cycle';
  /** The mode at vanishing amplitude, as `modes` gives it. */
  readonly linear: { readonly frequency: number; readonly damping: number };
  readonly amplitude: number[];
  /** In cycles per unit of time. */
  readonly frequency: number[];
  /** The ratio to critical damping, linear damping included. */
  readonly damping: number[];
  /** The amplitude of each of the system's outputs, at each modal amplitude. */
  readonly outputs: (Freedom & { readonly amplitude: number[] })[];
}

export const DEFAULT_POINTS = 30;
/** Modes whose ω² are closer than this mix at the least softening. */
const CLOSE_MODES = 1e-3;
/** A damping ratio, or a part of the mode's stiffness, below this cannot be told from none. */
const ROUND_OFF = 1e-11;

/** Quasi-static modal analysis: one mode's frequency and damping against its amplitude. docs/qsma.md has the method. */
export function qsma(system: System, options: QsmaOptions): Qsma {
  const { warn = () => {} } = options;
  const amplitude = amplitudesOf(options);
  warnOfOmissions(system, warn);
  const equations = buildEquations(system);
  const pose = restingPose(system, equations);
  const mode = chooseMode(system, pose, options.mode, warn);
  const load = new ModalLoad(equations, pose, mode);
  const isMasing = !options.cycle && !system.initial.preload && system.elements.every(obeysMasing);
  const loops = (isMasing ? masingLoops : drivenLoops)(load, amplitude);

  checkLoops(system, mode, amplitude, loops, warn);

  const viscous = viscousForm(system);
  const omega = Math.sqrt(mode.square);
  return {
    mode: options.mode,
    method: isMasing ? 'masing' : 'cycle',
    linear: { frequency: omega / (2 * Math.PI), damping: mode.damping / (2 * omega) },
    amplitude,
    frequency: loops.map(({ secant }) => frequencyOf(secant)),
    damping: loops.map(({ secant, dissipation, shape }, k) => {
      const critical = 2 * Math.PI * secant * amplitude[k] ** 2;
      const ofElements = Math.abs(dissipation) > ROUND_OFF * critical ? dissipation : 0;
      return (ofElements + Math.PI * Math.sqrt(secant) * viscous(shape)) / critical;
    }),
    outputs: system.outputs.map(({ body, node, direction, row }) => ({
      body,
      node,
      direction,
      amplitude: loops.map(({ shape }) => Math.abs(rowTimes(row, shape))),
    })),
  };
}

function checkLoops(system: System, mode: LinearMode, amplitudes: number[], loops: Loop[], warn: Warn): void {
  const slack = amplitudes.find((_, k) => !(loops[k].secant > ROUND_OFF * mode.square));
  if (slack) {
    const cure = system.initial.preload ? '' : ' If loads clamp its contacts, add "initial: {preload: true}".';
    throw new AnalysisError(`${system.path}: the mode has no stiffness at an amplitude of ${brief(slack, 3)}.${cure}`);
  }
  const open = amplitudes.filter((_, k) => !loops[k].closed).map((q) => brief(q, 3));
  if (open.length > 0) warn(`the loop does not settle at the amplitudes ${listed(open)}, so their results are rough.`);
}

function amplitudesOf({ amplitude: [low, high], points = low === high ? 1 : DEFAULT_POINTS }: QsmaOptions): number[] {
  if (!(low > 0 && high >= low && Number.isFinite(high))) {
    throw new InputError(`the amplitudes ${low}:${high} must be above zero, with the lower one first.`);
  }
  if (low < 1e-100 || high > 1e100) throw new InputError('the amplitudes must lie between 1e-100 and 1e100.');
  if (!Number.isInteger(points) || points < (low === high ? 1 : 2) || points > LIMITS.qsmaPoints) {
    throw new InputError(`a range of amplitudes takes from 2 to ${LIMITS.qsmaPoints} points, not ${points}.`);
  }
  return Array.from({ length: points }, (_, k) => (k === points - 1 ? high : low * (high / low) ** (k / (points - 1))));
}

function chooseMode(system: System, pose: Pose, number: number, warn: Warn): LinearMode {
  const elastic = linearModes(system, tangentAt(system, pose, true, warn)).filter(({ square }) => square > 0);
  const mode = elastic[number - 1];
  if (!mode) {
    const cure = elastic.length > 0 ? 'They count from 1.' : 'A contact with no stiffness at first needs a preload.';
    throw new InputError(
      `${system.path}: there is no mode ${number}, since the system has ${counted(elastic.length, 'elastic mode')}. ${cure}`,
    );
  }
  const twin = elastic.findIndex((other) => other !== mode && Math.abs(other.square / mode.square - 1) < CLOSE_MODES);
  if (twin >= 0) {
    warn(
      `modes ${number} and ${twin + 1} have nearly one frequency, so a vibration need not keep the shape of either.`,
    );
  }
  return mode;
}

function obeysMasing(element: Element): boolean {
  if (element.kind === 'nodesets') return false;
  const { masing, linear, usesVelocity } = element.law;
  return linear !== undefined || (masing === true && !usesVelocity);
}

/** xᵀ C x, for the bodies' damping and the linear dashpots. */
function viscousForm({ bodies, elements }: System): (x: Float64Array) => number {
  const matrices = bodies.map(dampingMatrix);
  return (x) => {
    let sum = 0;
    for (const [b, { first }] of bodies.entries()) sum += dot(times(matrices[b], x.subarray(first)), x.subarray(first));
    for (const element of elements) {
      for (const row of element.rows) sum += dashpotOf(element) * rowTimes(row, x) ** 2;
    }
    return sum;
  };
}

function warnOfOmissions(system: System, warn: Warn): void {
  const { initial, elements } = system;
  warnOfRelaxation(system, warn);
  if (initial.from !== undefined) warn(`the analysis starts from rest, and not from the state in ${initial.from}.`);
  else if (!initial.preload && staticDrives(system).some((value) => value !== 0)) {
    warn('gravity and the loads at the start time are left out. To include them, add "initial: {preload: true}".');
  }
  if (elements.some(({ type }) => type === 'coulomb')) {
    warn('coulomb elements are taken to slide all the time: they add damping, but never stick. jenkins does both.');
  }
}
