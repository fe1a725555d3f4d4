import type { Equations } from '../system/equations/equations.js';
import { projectRows } from '../system/equations/modal-basis.js';
import { listed } from '../wording.js';
import { labelFreedoms } from './response/histories.js';

/** The part of an output's flexibility, in massless directions, from which they show in its acceleration. */
const NOTICEABLE = 1e-4;

/** A warning for the outputs that move in a direction with no mass, if there are any. */
export function masslessWarning(equations: Equations): string | undefined {
  const { system, squares, masslessRate } = equations;
  if (masslessRate === 0) return undefined;
  const { count, panels } = projectRows(
    equations,
    system.outputs.map(({ row }) => row),
  );
  const [whole, withoutMass] = [0, 1].map(() => new Float64Array(count));
  for (const { cluster, rows, values } of panels) {
    const { first, size, rigid, massless } = cluster;
    for (const [k, output] of rows.entries()) {
      for (let r = rigid; r < size; r++) {
        const flexibility = values.data[k * size + r] ** 2 / squares[first + r];
        whole[output] += flexibility;
        if (r >= size - massless) withoutMass[output] += flexibility;
      }
    }
  }
  const names = system.bodies.map(({ name }) => name);
  const labels = labelFreedoms(system.outputs, names).filter((_, k) => withoutMass[k] > NOTICEABLE * whole[k]);
  if (labels.length === 0) return undefined;
  return (
    `${system.path}: these outputs move in a direction with no mass: ${listed(labels)}. Their velocities jump with ` +
    'the forces, and their accelerations are unreliable. If you need those, give the body some mass there.'
  );
}
