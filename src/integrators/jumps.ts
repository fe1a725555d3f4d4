import { dot, rowOf, times } from '../linalg/matrix.js';
import { type Equations, toPhysical } from '../system/equations/equations.js';
import { modalForce } from '../system/equations/modal-basis.js';
import { rowTimes } from '../system/rows.js';
import { type ModalMotion, newMotion, type Problem, Step, type Stepper } from './stepper.js';
import { EXTERNAL } from './work-meter.js';

/** A change below this part of a value is round-off, and no jump. */
const ROUND_OFF = 1e-11;

/**
 * Carries the motion across the jumps that the drives make at `time`, from the piece that holds `before` to the one that
 * holds `after`, and says whether any jumps. A boundary's jump is the limit of an ever faster smooth change.
 */
export function crossJumps(
  { equations, drives }: Problem,
  stepper: Stepper,
  time: number,
  before: number,
  after: number,
): boolean {
  const [left, right] = [before, after].map((within) => {
    const values = new Float64Array(drives.count);
    drives.evaluate(time, within, values, 0);
    return values;
  });
  const jumps = right.map((value, d) =>
    Math.abs(value - left[d]) > ROUND_OFF * Math.abs(value) ? value - left[d] : 0,
  );
  const [byX, byV] = [0, 1].map((derivative) => drives.boundaryState(jumps, derivative));
  if (byX.some((jump) => jump !== 0) || byV.some((jump) => jump !== 0)) {
    const motion = newMotion(equations.size);
    stepper.motionAt(new Step(), 1, motion);
    const energy = modalEnergy(equations, motion);
    applyJumps(equations, stepper.relaxation, motion, byX, byV);
    stepper.setMotion(motion.q, motion.v);
    stepper.meter.total[EXTERNAL] += modalEnergy(equations, motion) - energy;
  }
  return jumps.some((jump) => jump !== 0);
}

/** Integrates Eq. 12 once and twice across the instant, where a is the derivative of an impulse. */
function applyJumps(
  equations: Equations,
  histories: Float64Array,
  { q, v }: ModalMotion,
  byX: Float64Array,
  byV: Float64Array,
): void {
  const { system, drives, size } = equations;
  const shift = new Float64Array(size);
  for (let k = 0; k < byX.length; k++) {
    const [ofVelocity, ofAcceleration] = [1, 2].map((derivative) =>
      rowOf(drives, system.loads.length + 3 * k + derivative),
    );
    for (let i = 0; i < size; i++) {
      shift[i] += ofAcceleration[i] * byX[k];
      v[i] += ofAcceleration[i] * byV[k] + ofVelocity[i] * byX[k];
    }
  }
  const moved = toPhysical(equations, shift, byX);
  const impulses = [dampingTimes(equations, shift), modalForce(equations, dashpotImpulse(equations, moved))];
  for (let i = 0; i < size; i++) {
    q[i] += shift[i];
    v[i] -= impulses[0][i] + impulses[1][i];
  }
  let next = 0;
  for (const { relaxations, first } of system.bodies) {
    for (const { K, prony } of relaxations) {
      for (let k = 0; k < prony.length * K.rows; k++) histories[next++] += moved[first + (k % K.rows)];
    }
  }
}

function dampingTimes({ clusters, damping }: Equations, v: Float64Array): Float64Array {
  const force = v.map((value, i) => value * damping[i]);
  for (const { coupledDamping, first } of clusters)
    if (coupledDamping) force.set(times(coupledDamping, v.subarray(first)), first);
  return force;
}

function dashpotImpulse({ system }: Equations, moved: Float64Array): Float64Array {
  const impulse = new Float64Array(system.size);
  for (const element of system.elements) {
    const c = (element.kind === 'pair' && element.law.linear?.c) || 0;
    for (const row of c === 0 ? [] : element.rows) {
      for (const [k, i] of row.indices.entries()) impulse[i] += c * rowTimes(row, moved) * row.values[k];
    }
  }
  return impulse;
}

function modalEnergy({ squares }: Equations, { q, v }: ModalMotion): number {
  return (
    0.5 *
    (dot(v, v) +
      dot(
        q,
        q.map((value, i) => value * squares[i]),
      ))
  );
}
