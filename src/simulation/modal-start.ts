import type { Driver } from '../integrators/driver.js';
import { largestMagnitude, transposeTimes } from '../linalg/matrix.js';
import { type Equations, toModal } from '../system/equations/equations.js';
import { modalMatrix } from '../system/equations/modal-basis.js';
import type { Checkpoint } from './state.js';

/** The loads' slope is taken over this part of the time to the middle of the first step. */
const SLOPE_SPAN = 1e-3;
/** What a massless direction is lent leaves it critically damped, c² = 4 k. Any more is its own. */
const LENT_DAMPING = 4.1;

/** The drives' values at the driver's time, or a little later in the same smooth piece. */
export function drivesAt({ problem, time, step }: Driver, later = 0): Float64Array {
  const values = new Float64Array(problem.drives.count);
  problem.drives.evaluate(time + later, step.middle, values, 0);
  return values;
}

/** The checkpoint's motion in modal coordinates. `settleMassless` lets what has no state of its own follow the loads. */
export function modalStart(
  driver: Driver,
  from: Checkpoint,
  settleMassless: boolean,
): { q: Float64Array; v: Float64Array } {
  const { equations, drives } = driver.problem;
  const values = drivesAt(driver);
  const q = toModal(equations, from.displacement, drives.boundaryState(values, 0));
  const v = toModal(equations, from.velocity, drives.boundaryState(values, 1));
  if (!settleMassless || equations.masslessRate === 0) return { q, v };
  const { squares, damping } = equations;
  const span = SLOPE_SPAN * (driver.step.middle - driver.time);
  const [loads, laterLoads] = [values, drivesAt(driver, span)].map((each) => transposeTimes(equations.drives, each));
  for (const r of statelessModes(equations)) {
    v[r] = span > 0 ? (laterLoads[r] - loads[r]) / (span * squares[r]) : 0;
    q[r] = (loads[r] - damping[r] * v[r]) / squares[r];
  }
  return { q, v };
}

/** The massless directions with no damping of their own, and no element on them that would share their load. */
function statelessModes(equations: Equations): number[] {
  const { clusters, squares, damping, system, size } = equations;
  const rows = modalMatrix(
    equations,
    system.elements.flatMap((element) => element.rows),
  );
  const reach = (r: number): number =>
    largestMagnitude(Array.from({ length: rows.rows }, (_, j) => rows.data[j * size + r]));
  return clusters.flatMap(({ first, size: count, massless, shapes }) =>
    Array.from({ length: massless }, (_, k) => first + count - 1 - k).filter(
      (r) => damping[r] ** 2 <= LENT_DAMPING * squares[r] && reach(r) <= 1e-9 * largestMagnitude(shapes.data),
    ),
  );
}
