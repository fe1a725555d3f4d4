import { type Body, DIRECTIONS } from '../../body/body.js';
import { boundaryIndices, modalIndices } from '../../body/coordinates.js';
import { condensation } from '../../body/interior.js';
import type { YamlNode } from '../../formats/yaml.js';
import { dot, times } from '../../linalg/matrix.js';
import type { Signal } from '../../signals/signal.js';
import { brief, listed } from '../../wording.js';
import { sparseRow } from '../rows.js';
import type { Load } from '../system.js';
import { type Context, warnAt } from './context.js';

/** A translation whose strain energy is below this part of its coordinates' own is rigid. */
const RIGID = 1e-7;

const CONSTANT: Signal = { value: () => 1, nextBreak: () => Infinity, timeScale: () => Infinity };

/** The weight M r g, where r is each body's rigid translation. */
export async function readGravity(node: YamlNode | undefined, context: Context): Promise<Load[]> {
  if (!node) return [];
  const gravity = await context.scope.vector(node);
  if (gravity.every((g) => g === 0)) return [];
  const weight = new Float64Array(context.size);
  const grounded = new Set<string>();
  for (const [axis, g] of gravity.entries()) {
    if (g === 0) continue;
    const weightless: string[] = [];
    for (const { name, body, first } of context.bodies) {
      const { shape, exact } = translation(body, axis + 1);
      if (!shape.includes(1)) weightless.push(name);
      else if (!exact) grounded.add(name);
      for (const [k, mass] of times(body.M, shape).entries()) weight[first + k] += g * mass;
    }
    if (weightless.length > 0) {
      warnAt(
        context,
        node,
        `gravity along ${DIRECTIONS[axis]} does not act on ${listed(weightless)}, with no coordinate in that direction.`,
      );
    }
  }
  if (grounded.size > 0) {
    warnAt(
      context,
      node,
      `the weight of ${listed([...grounded])} is too small: a body that was grounded before its reduction has no rigid translation. Keep the supports as boundary nodes, and fix them here.`,
    );
  }
  return [
    { label: `gravity (${gravity.map((g) => brief(g)).join(', ')})`, row: sparseRow(weight, 0), signal: CONSTANT },
  ];
}

/** Every boundary node moved by one along the direction, and whether all of the body's mass goes with them. */
function translation(body: Body, direction: number): { shape: Float64Array; exact: boolean } {
  const shape = Float64Array.from(body.cbmap, ([, each]) => Number(each === direction));
  if (modalIndices(body).length === 0 || isRigid(body, shape)) return { shape, exact: true };
  // Outside Craig-Bampton form, the modal coordinates have a share in a rigid motion.
  const relaxed = times(
    condensation(body, body.K),
    boundaryIndices(body).map((index) => shape[index]),
  );
  return isRigid(body, relaxed) ? { shape: relaxed, exact: true } : { shape, exact: false };
}

function isRigid({ K }: Body, shape: Float64Array): boolean {
  const separate = shape.reduce((sum, value, k) => sum + value ** 2 * K.data[k * K.columns + k], 0);
  return Math.abs(dot(shape, times(K, shape))) <= RIGID * separate;
}
