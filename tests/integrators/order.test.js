import { describe, expect, it } from 'vitest';
import { createDriver, planMethod } from '../../src/integrators/methods.js';
import { newMotion, Step } from '../../src/integrators/stepper.js';
import { freshMemories } from '../../src/system/equations/element-set.js';
import { toModal, toPhysical } from '../../src/system/equations/equations.js';
import { lineBody, systemFrom, toGround } from '../support/transients.js';

/** A driven, damped pair of masses with a smooth nonlinear spring and damper, each of the given strength. */
const smoothProblem = (k) => ({
  bodies: {
    pair: lineBody(
      [1, 2],
      [
        [30, -10],
        [-10, 10],
      ],
      [
        [0.5, 0],
        [0, 0.1],
      ],
    ),
  },
  initial: { displacement: [0.1, -0.2], velocity: [0.3, 0] },
  loads: [{ at: 'pair@2', dir: 'x', type: 'sine', amplitude: 2, period: 1.7, shift: 0.2 }],
  interfaces: [
    toGround('pair@1', { type: 'hyperbolic', k, b: 2, c: 1, L: 1 }),
    { ...toGround('pair@1', { type: 'hyperbolic', k, b: 2, c: 0.8, L: 1 }), normal: [-1, 0, 0] },
    toGround('pair@2', { type: 'coulomb', mu: 0.05, vs: 5, Fn: k }),
  ],
});

/** The state at t = 1 after so many equal steps, taken with no step control. */
async function afterSteps(problem, method, count) {
  const system = await systemFrom(problem, { method, tol: 1e-12, dt: 1e-3 });
  const plan = planMethod(system);
  const { driver } = createDriver(plan, freshMemories(system.elements));
  const { stepper } = driver;
  stepper.setMotion(
    toModal(plan.equations, system.initial.displacement, []),
    toModal(plan.equations, system.initial.velocity, []),
  );
  driver.begin(0, true);
  stepper.channels.allowed.fill(1e-12);
  const step = new Step();
  for (let k = 0; k < count; k++) {
    Object.assign(step, { start: k / count, end: (k + 1) / count, length: 1 / count, middle: (k + 0.5) / count });
    expect(stepper.attempt(step)).toBe(true);
    stepper.accept(step);
  }
  const motion = newMotion(2);
  stepper.motionAt(step, 1, motion);
  return [...toPhysical(plan.equations, motion.q, []), ...toPhysical(plan.equations, motion.v, [])];
}

/** The slope of the logarithm of the error against that of the step, by least squares. */
async function fittedOrder(problem, method, counts) {
  // The reference comes from a method of another family.
  const exact = await afterSteps(problem, method === 'exponential' ? 'imex5' : 'exponential', 1000);
  const points = [];
  for (const count of counts) {
    const state = await afterSteps(problem, method, count);
    points.push([-Math.log(count), Math.log(Math.hypot(...state.map((value, i) => value - exact[i])))]);
  }
  const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const moment = (a, b) => points.reduce((sum, point) => sum + (point[a] - [x, y][a]) * (point[b] - [x, y][b]), 0);
  return moment(0, 1) / moment(0, 0);
}

describe.each([
  ['soft elements, which IMEX takes explicitly', 10],
  ['stiff elements, which IMEX takes implicitly', 1500],
])('the order of each method, with %s', (_, k) => {
  it.each([
    ['imex4', 4],
    ['imex5', 5],
    ['exponential', 5],
    ['newmark', 2],
    ['central', 2],
  ])('%s is of order %i', async (method, order) => {
    const fitted = await fittedOrder(
      smoothProblem(k),
      method,
      [20, 30, 45].map((count) => count * (k > 100 ? 3 : 1) * (order === 2 ? 10 : 1)),
    );
    expect(fitted).toBeGreaterThan(order - 0.35);
    expect(fitted).toBeLessThan(order + 1.1);
  });
});
