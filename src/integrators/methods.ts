import type { Memory } from '../elements/law.js';
import { InputError } from '../errors.js';
import { Drives } from '../system/equations/drives.js';
import { buildEquations, type Equations } from '../system/equations/equations.js';
import { isViscoelastic } from '../system/lookup.js';
import type { Method, System } from '../system/system.js';
import { brief } from '../wording.js';
import { autoChoice } from './auto.js';
import { Central } from './direct/central.js';
import { RungeKutta } from './direct/runge-kutta.js';
import { ARK4, ARK5, TRAPEZOID } from './direct/tableaux.js';
import { Driver } from './driver.js';
import { type ExactSystem, prepareExact } from './exponential/exact-system.js';
import { Exponential } from './exponential/exponential.js';
import { fixedStep } from './fixed-step.js';
import { paceOf } from './pace.js';
import { AdaptiveControl, FixedControl } from './step-control.js';
import type { Problem, Stepper } from './stepper.js';
import { Tolerance } from './tolerance.js';

type ConcreteMethod = Exclude<Method, 'auto'>;

/** A method made ready for one system. */
export interface Plan {
  readonly method: ConcreteMethod;
  /** Why it is used, or with what step. */
  readonly reason: string;
  readonly equations: Equations;
  /** Present for the exponential method. */
  readonly exact?: ExactSystem;
}

/**
 * How each method turns `tol` into one step's error. They were measured on linear, contact and friction problems, so
 * that the whole result's error comes out near `tol` or below. The fixed-step methods use it for Newton's method alone.
 */
const TOLERANCE_FACTORS: Readonly<Record<ConcreteMethod, number>> = {
  imex4: 0.15,
  imex5: 0.15,
  exponential: 0.5,
  newmark: 1e-3,
  central: 1e-3,
};

export function planMethod(system: System): Plan {
  const { method } = system.solver;
  if (method === 'auto') {
    const { exact, reason } = autoChoice(system);
    return {
      method: exact ? 'exponential' : 'imex4',
      reason,
      exact,
      equations: exact?.equations ?? buildEquations(system),
    };
  }
  const relaxing = system.bodies.find(isViscoelastic);
  if (relaxing && (method === 'exponential' || method === 'central')) {
    throw new InputError(
      `${system.path}: the ${method} method cannot take viscoelastic bodies, and "${relaxing.name}" is one. ` +
        'Use the method auto, imex4, imex5 or newmark.',
    );
  }
  if (method !== 'exponential') return { method, reason: 'as asked', equations: buildEquations(system) };
  const exact = prepareExact(system);
  if (exact) return { method, reason: 'as asked', exact, equations: exact.equations };
  throw new InputError(
    `${system.path}: the exponential method cannot tell this system's complex modes apart. Use the method imex4.`,
  );
}

/** The method's driver, with no motion yet, and the plan's reason with any fixed step added. */
export function createDriver(plan: Plan, memories: readonly Memory[]): { driver: Driver; reason: string } {
  const { method, equations } = plan;
  const { tol, dt, dtmin, dtmax } = equations.system.solver;
  const problem: Problem = {
    equations,
    drives: new Drives(equations.system),
    memories,
    tolerance: new Tolerance(equations, tol, TOLERANCE_FACTORS[method]),
    counters: { steps: 0, rejected: 0, evaluations: 0, factorisations: 0 },
  };
  const stepper = createStepper(plan, problem);
  const pace = paceOf(equations, stepper.channels, method !== 'newmark' && method !== 'central');
  if (pace.adaptive) {
    const control = new AdaptiveControl(
      stepper.errorOrder,
      dt ?? (pace.negligible || pace.first),
      dtmin ?? 1e-12 * pace.first,
      dtmax ?? Infinity,
      pace.negligible,
    );
    return { driver: new Driver(problem, stepper, control, pace), reason: plan.reason };
  }
  const length = fixedStep(problem, stepper.channels, method === 'central');
  const reason = `a fixed step of ${brief(length, 4)}${dt === undefined ? ', from the frequencies, with no control of error' : ''}`;
  return { driver: new Driver(problem, stepper, new FixedControl(length), pace), reason };
}

function createStepper({ method, exact }: Plan, problem: Problem): Stepper {
  if (exact) return new Exponential(problem, exact);
  if (method === 'central') return new Central(problem);
  return new RungeKutta(problem, method === 'newmark' ? TRAPEZOID : method === 'imex5' ? ARK5 : ARK4);
}
