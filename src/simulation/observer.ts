import type { Driver } from '../integrators/driver.js';
import { PanelOperator } from '../integrators/panel-operator.js';
import type { ModalMotion } from '../integrators/stepper.js';
import { DAMPING, EXTERNAL, INTERFACES, RELAXING } from '../integrators/work-meter.js';
import type { Matrix } from '../linalg/matrix.js';
import { at, Workspace } from '../linalg/workspace.js';
import { ElementSet } from '../system/equations/element-set.js';
import { type Equations, feedthrough, toPhysical } from '../system/equations/equations.js';
import { type ModalRows, projectRows } from '../system/equations/modal-basis.js';
import type { Row } from '../system/system.js';
import type { Sample } from './state.js';

/** Rows over the system's coordinates, ready to be read from the modal motion. */
interface Gauge {
  readonly operator: PanelOperator;
  readonly feed: Matrix;
  readonly reading: Float64Array;
}

/** Turns the method's state into what a user sees: outputs, the elements' motion and force, and the energy ledger. */
export class Observer {
  readonly recorded: ElementSet;
  readonly all: ElementSet;
  private readonly equations: Equations;
  private readonly motion: ModalMotion;
  private readonly drives: Float64Array;
  private readonly gauges: Record<'outputs' | 'recorded' | 'all' | 'folded', Gauge>;
  /** The stiffness and the interface of each row that the linear part holds. */
  private readonly folds: readonly { k: number; interface: number }[];
  /** For each recorded channel, the method's own channel, or −1. */
  private readonly ownChannels: readonly number[];
  /** The meter's terms inside a step. */
  private readonly terms: Float64Array;
  private fraction = 1;
  private time = 0;

  constructor(private readonly driver: Driver) {
    const { equations, memories, drives } = driver.problem;
    const { elements, interfaces, outputs } = equations.system;
    this.equations = equations;
    this.recorded = new ElementSet(elements, memories, (element) => interfaces[element.interface].record);
    this.all = new ElementSet(elements, memories, () => equations.system.outputFunction !== undefined);
    const folded = new ElementSet(elements, memories, (_, index) => equations.folded[index] > 0);
    this.folds = folded.owners.map(({ element, index }) => ({
      k: equations.folded[index],
      interface: element.interface,
    }));
    const own = driver.stepper.channels.elements.rows;
    this.ownChannels = this.recorded.rows.map((row) => own.indexOf(row));

    const rows = [outputs.map(({ row }) => row), this.recorded.rows, this.all.rows, folded.rows];
    const modal = rows.map((list) => projectRows(equations, list));
    const space = new Workspace(
      modal.reduce((sum, list) => sum + 2 * PanelOperator.size(list), 3 * equations.size + 4),
    );
    const gauge = (list: readonly Row[], projected: ModalRows): Gauge => ({
      operator: new PanelOperator(space, projected),
      feed: feedthrough(equations, list),
      reading: space.vector(list.length),
    });
    const gauges = rows.map((list, k) => gauge(list, modal[k]));
    this.gauges = { outputs: gauges[0], recorded: gauges[1], all: gauges[2], folded: gauges[3] };
    this.motion = { q: space.vector(equations.size), v: space.vector(equations.size), a: space.vector(equations.size) };
    this.terms = driver.stepper.meter.total.slice();
    this.drives = new Float64Array(drives.count);
  }

  /** Looks at a time within the last step. The other methods read what is there. */
  moveTo(time: number): void {
    const { driver } = this;
    this.fraction = driver.motionAt(time, this.motion);
    this.time = this.fraction === 1 ? driver.time : time;
    if (this.equations.followers.rows > 0)
      driver.problem.drives.evaluate(this.time, driver.step.middle, this.drives, 0);
  }

  readOutputs(into: Sample): void {
    const { outputs, recorded } = this.gauges;
    into.displacement.set(this.measure(outputs, 0));
    into.velocity.set(this.measure(outputs, 1));
    into.acceleration.set(this.measure(outputs, 2));
    if (this.recorded.count === 0) return;
    this.evaluate(this.recorded, recorded);
    this.replaceStiffForces();
    into.elementDisplacement.set(this.recorded.u);
    into.elementVelocity.set(this.recorded.v);
    into.elementForce.set(this.recorded.force);
  }

  readAllElements(): void {
    this.evaluate(this.all, this.gauges.all);
  }

  /** Every coordinate's displacement (0) or velocity (1). */
  physical(derivative: number): Float64Array {
    const modal = derivative === 0 ? this.motion.q : this.motion.v;
    return toPhysical(this.equations, modal, this.driver.problem.drives.boundaryState(this.drives, derivative));
  }

  /** The energies come from the state, and the works from the meter, plus their parts that depend on the state alone. */
  readLedger(into: Sample): void {
    const { step, stepper } = this.driver;
    const { squares } = this.equations;
    const { q, v } = this.motion;
    const { work } = into;
    const terms = this.fraction === 1 ? stepper.meter.total : this.terms;
    if (this.fraction < 1) stepper.workAt(step, this.fraction, terms);
    let kinetic = 0;
    let strain = 0;
    for (let i = 0; i < squares.length; i++) {
      kinetic += 0.5 * v[i] * v[i];
      strain += 0.5 * squares[i] * q[i] * q[i];
    }
    const carriedKinetic = this.carriedEnergy(this.equations.boundary.M, 1, v);
    const carriedStrain = this.carriedEnergy(this.equations.boundary.K, 0, q);
    work.external = terms[EXTERNAL] + carriedKinetic + carriedStrain;
    work.damping = terms[DAMPING];
    for (let k = 0; k < work.interfaces.length; k++) work.interfaces[k] = terms[INTERFACES + k];
    const stretch = this.measure(this.gauges.folded, 0);
    for (let j = 0; j < stretch.length; j++) {
      const stored = 0.5 * this.folds[j].k * stretch[j] * stretch[j];
      work.interfaces[this.folds[j].interface] += stored;
      strain -= stored;
    }
    into.kinetic = kinetic + carriedKinetic;
    into.strain = strain + carriedStrain + terms[RELAXING];
  }

  /** What the moving boundaries add to the strain energy (0) or the kinetic energy (1), with their cross terms. */
  private carriedEnergy({ rows: count, data }: Matrix, derivative: number, modal: Float64Array): number {
    const { drives } = this;
    const first = this.driver.problem.drives.firstMotion;
    const rows = this.equations.drives.data;
    let energy = 0;
    for (let k = 0; k < count; k++) {
      let force = 0;
      for (let l = 0; l < count; l++) force += 0.5 * data[k * count + l] * drives[first + 3 * l + derivative];
      const row = (first + 3 * k + 2 * derivative) * modal.length;
      for (let i = 0; i < modal.length; i++) force -= rows[row + i] * modal[i];
      energy += force * drives[first + 3 * k + derivative];
    }
    return energy;
  }

  private evaluate(elements: ElementSet, gauge: Gauge): void {
    elements.u.set(this.measure(gauge, 0));
    elements.v.set(this.measure(gauge, 1));
    elements.point.t = this.time;
    elements.evaluate();
  }

  /** A law that is stiff in velocity magnifies the interpolant's small error, so its force comes from the step's ends. */
  private replaceStiffForces(): void {
    const { step, stepper } = this.driver;
    const { startForce, endForce, endDamping, inverseMass, elements } = stepper.channels;
    if (this.fraction === 1) return;
    for (let k = 0; k < this.ownChannels.length; k++) {
      const j = this.ownChannels[k];
      if (j < 0 || !(endDamping[j] * inverseMass[j] * step.length > 1)) continue;
      const { element } = elements.owners[j];
      if (element.kind === 'pair' && element.law.friction)
        this.recorded.force[k] = startForce[j] + this.fraction * (endForce[j] - startForce[j]);
    }
  }

  /** A gauge's displacements (0), velocities (1) or accelerations (2). */
  private measure({ operator, feed, reading }: Gauge, derivative: number): Float64Array {
    const { q, v, a } = this.motion;
    operator.multiply(at(derivative === 0 ? q : derivative === 1 ? v : a), at(reading));
    const first = this.driver.problem.drives.firstMotion + derivative;
    for (let k = 0; k < feed.columns; k++) {
      for (let r = 0; r < reading.length; r++)
        reading[r] += feed.data[r * feed.columns + k] * this.drives[first + 3 * k];
    }
    return reading;
  }
}
