import { addMultiple, dot, rowOf, times } from '../linalg/matrix.js';
import { type Equations, toPhysical } from '../system/equations/equations.js';
import { modalForce } from '../system/equations/modal-basis.js';
import { commitJump, followJump } from './element-jumps.js';
import { type ModalMotion, newMotion, type Problem, Step, type Stepper } from './stepper.js';
import { EXTERNAL, INTERFACES } from './work-meter.js';

/** A change below this part of a value is round-off, and no jump. */
const ROUND_OFF = 1e-11;

/**
 * Carries the motion across the jumps that the drives make at `time`, from the piece that holds `before` to the one that
 * holds `after`, and says whether any jumps. A boundary's jump is the limit of an ever faster smooth change.
 */
export function crossJumps(problem: Problem, stepper: Stepper, time: number, before: number, after: number): boolean {
  const { drives } = problem;
  const [left, right] = [before, after].map((within) => {
    const values = new Float64Array(drives.count);
    drives.evaluate(time, within, values, 0);
    return values;
  });
  const jumps = right.map((value, d) =>
    Math.abs(value - left[d]) > ROUND_OFF * Math.abs(value) ? value - left[d] : 0,
  );
  if ([0, 1].some((derivative) => drives.boundaryState(jumps, derivative).some((jump) => jump !== 0))) {
    stepper.channels.elements.point.t = time;
    crossBoundaryJump(problem, stepper, left, jumps, after - before);
  }
  return jumps.some((jump) => jump !== 0);
}

/** Integrates Eq. 12 once and twice across the instant, where a is the derivative of an impulse. */
function crossBoundaryJump(
  { equations, drives }: Problem,
  stepper: Stepper,
  left: Float64Array,
  jumps: Float64Array,
  stepLength: number,
): void {
  const { channels, meter, relaxation } = stepper;
  const motion = newMotion(equations.size);
  const { q, v } = motion;
  stepper.motionAt(new Step(), 1, motion);
  const energy = modalEnergy(equations, motion);
  const [byX, byV] = [0, 1].map((derivative) => drives.boundaryState(jumps, derivative));
  const shift = new Float64Array(equations.size);
  for (let k = 0; k < byX.length; k++) {
    const [ofVelocity, ofAcceleration] = [1, 2].map((derivative) =>
      rowOf(equations.drives, drives.firstMotion + 3 * k + derivative),
    );
    addMultiple(shift, byX[k], ofAcceleration);
    addMultiple(v, byV[k], ofAcceleration);
    addMultiple(v, byX[k], ofVelocity);
  }
  const from = toPhysical(equations, q, drives.boundaryState(left, 0));
  const moved = toPhysical(equations, shift, byX);
  const { work, impulse } = followJump(equations, channels, from, moved, stepLength);
  addMultiple(q, 1, shift);
  addMultiple(v, -1, dampingTimes(equations, shift));
  addMultiple(v, -1, modalForce(equations, impulse));
  const boundaryVelocity = drives.boundaryState(left, 1).map((value, k) => value + byV[k]);
  commitJump(
    channels,
    from.map((value, i) => value + moved[i]),
    toPhysical(equations, v, boundaryVelocity),
  );
  stepper.setMotion(q, v);

  meter.total[EXTERNAL] += modalEnergy(equations, motion) - energy + strainHistories(equations, relaxation, moved);
  for (const [j, taken] of work.entries()) {
    meter.total[INTERFACES + meter.interfaces[j]] += taken;
    meter.total[EXTERNAL] += taken;
  }
}

/** Adds the jump to each viscoelastic history, which has no time to relax, and gives the work that this takes. */
function strainHistories({ system }: Equations, histories: Float64Array, moved: Float64Array): number {
  let next = 0;
  let work = 0;
  for (const { relaxations, first } of system.bodies) {
    for (const { K, prony } of relaxations) {
      const own = moved.subarray(first, first + K.rows);
      const force = times(K, own);
      for (const { weight } of prony) {
        const history = histories.subarray(next, next + K.rows);
        work += weight * (dot(force, history) + 0.5 * dot(force, own));
        addMultiple(history, 1, own);
        next += K.rows;
      }
    }
  }
  return work;
}

function dampingTimes({ clusters, damping }: Equations, v: Float64Array): Float64Array {
  const force = v.map((value, i) => value * damping[i]);
  for (const { coupledDamping, first } of clusters)
    if (coupledDamping) force.set(times(coupledDamping, v.subarray(first)), first);
  return force;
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
