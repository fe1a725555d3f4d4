import type { Equations } from '../system/equations/equations.js';
import { denseRows, projectRows } from '../system/equations/modal-basis.js';
import { listed } from '../wording.js';
import { labelFreedoms } from './response/histories.js';

/** The part of an output's flexibility, in massless directions, from which they show in its acceleration. */
const NOTICEABLE = 1e-4;

/** A warning for the outputs that move in a direction with no mass, if there are any. */
export function masslessWarning(equations: Equations): string | undefined {
  const { system, clusters, squares, size, masslessRate } = equations;
  if (masslessRate === 0) return undefined;
  const labels = labelFreedoms(
    system.outputs,
    system.bodies.map(({ name }) => name),
  ).filter((_, k) => {
    const { data } = denseRows(projectRows(equations, [system.outputs[k].row]), size);
    let [whole, withoutMass] = [0, 0];
    for (const { first, size: count, rigid, massless } of clusters) {
      for (let r = rigid; r < count; r++) {
        const flexibility = data[first + r] ** 2 / squares[first + r];
        whole += flexibility;
        if (r >= count - massless) withoutMass += flexibility;
      }
    }
    return withoutMass > NOTICEABLE * whole;
  });
  if (labels.length === 0) return undefined;
  return (
    `${system.path}: these outputs move in a direction with no mass: ${listed(labels)}. Their velocities jump with ` +
    'the forces, and their accelerations are unreliable. If you need those, give the body some mass there.'
  );
}
