import { checkKeys, type KeySpecs, type KeyValues } from '../../keys.js';
import { largestMagnitude } from '../../linalg/matrix.js';
import type { Memory, NodesetForce } from '../law.js';
import { memoryOf } from '../memory.js';
import { differenceStep, isRoundOff, RETRY_GROWTH } from './differences.js';
import { MEMORY_CURE, STATE_CURE, WorkingMemory } from './guarded-memory.js';
import { checkFields, checkNumbers, type Fields, loadPlugin } from './shape.js';
import { describeValue, type Inputs, type PluginSource } from './source.js';
import type { NodesetLaw, NodesetPlugin, NodesetState, Nodesets } from './types.js';

const EXAMPLE = 'export default { create: () => ({ force({ um, us, Fm, Fs }) { Fm[0] = us[0] - um[0]; } }) }';
const FIELDS: Fields = { force: 'function', commit: 'function', derivatives: 'function', usesVelocity: 'boolean' };

export interface NodesetDefinition {
  readonly name: string;
  readonly keys: KeySpecs;
  /** The force from the keys that a user gave, and the checked values that define it. Throws a KeyError. */
  create(given: Readonly<Record<string, unknown>>, nodesets: Nodesets): { force: NodesetForce; values: KeyValues };
}

export async function loadNodesetPlugin(path: string): Promise<NodesetDefinition> {
  const { plugin, source, about } = await loadPlugin<NodesetPlugin<KeyValues>>(path, EXAMPLE);
  return {
    ...about,
    create(given, nodesets) {
      const values = checkKeys(about.keys, given);
      const law = source.duringSetUp('failed in create', () => plugin.create({ ...values }, nodesets));
      checkFields(source, 'what "create" returns', law, FIELDS, ['force']);
      return { force: new GuardedNodesetForce(law, source, nodesets), values };
    },
  };
}

/** Gives the plug-in copies of the motion and the memory, supplies its derivatives, and names its failures. */
class GuardedNodesetForce implements NodesetForce {
  readonly initialMemory: Memory;
  private readonly memory = new WorkingMemory();
  /** The master's entries and then the slave's. `state` holds views of the two parts. */
  private readonly u: Float64Array;
  private readonly v: Float64Array;
  private readonly forces: Float64Array;
  private readonly baseForces: Float64Array;
  private readonly positions: Float64Array;
  private readonly state: NodesetState;
  private t = 0;

  constructor(
    private readonly law: NodesetLaw,
    private readonly source: PluginSource,
    nodesets: Nodesets,
  ) {
    this.initialMemory = memoryOf(checkNumbers(source, 'initialMemory', law.initialMemory));
    this.positions = Float64Array.from([...nodesets.xm, ...nodesets.xs]);
    [this.u, this.v, this.forces, this.baseForces] = [0, 1, 2, 3].map(() => new Float64Array(this.positions.length));
    const masters = nodesets.masterMap.length;
    const [[um, us], [vm, vs], [Fm, Fs]] = [this.u, this.v, this.forces].map((whole) => [
      whole.subarray(0, masters),
      whole.subarray(masters),
    ]);
    const state = { ...nodesets, t: 0, um, us, vm, vs, Fm, Fs };
    // Frozen, so that replacing Fm, which would be lost, is an error.
    this.state = Object.freeze(Object.defineProperty(state, 't', { get: () => this.t }));
  }

  force(t: number, u: Float64Array, v: Float64Array, memory: Memory, forces: Float64Array): void {
    this.load(t, u, v);
    this.evaluate(memory);
    forces.set(this.forces);
  }

  commit(t: number, u: Float64Array, v: Float64Array, memory: Memory): void {
    this.force(t, u, v, memory, this.baseForces);
    this.load(t, u, v);
    this.evaluate(memory);
    if (this.forces.some((force, k) => force !== this.baseForces[k])) {
      throw this.source.misbehaved('gave two different forces', t, this.inputs(memory), STATE_CURE);
    }
    try {
      this.law.commit?.(this.state, this.memory.values);
    } catch (error) {
      throw this.source.threw(error, t, this.inputs(memory));
    }
    const fault = this.memory.keep(memory);
    if (fault) throw this.source.misbehaved(fault, t, this.inputs(memory), MEMORY_CURE);
  }

  derivatives(t: number, u: Float64Array, v: Float64Array, memory: Memory, byU: Float64Array, byV: Float64Array): void {
    byU.fill(0);
    byV.fill(0);
    this.force(t, u, v, memory, this.baseForces);
    if (this.law.derivatives) {
      this.askDerivatives(memory, byU, byV);
      return;
    }
    const [uSize, vSize] = [largestMagnitude(u), largestMagnitude(v)];
    for (let j = 0; j < u.length; j++) {
      const stepInU = differenceStep(uSize, this.positions[j], v[j] || u[j]);
      this.differenceColumn(u, v, memory, this.u, j, stepInU, byU);
      if (this.law.usesVelocity === false) continue;
      this.differenceColumn(u, v, memory, this.v, j, differenceStep(vSize, 0, v[j]), byV);
    }
  }

  private askDerivatives(memory: Memory, byU: Float64Array, byV: Float64Array): void {
    try {
      this.law.derivatives?.(this.state, this.memory.open(memory), byU, byV);
    } catch (error) {
      throw this.source.threw(error, this.t, this.inputs(memory));
    }
    if (byU.every(Number.isFinite) && byV.every(Number.isFinite)) return;
    throw this.source.misbehaved('gave a derivative that is not finite', this.t, this.inputs(memory));
  }

  /** Fills column j of `slopes` by moving entry j of `moved`, which is the plug-in's copy of u or of v. */
  private differenceColumn(
    u: Float64Array,
    v: Float64Array,
    memory: Memory,
    moved: Float64Array,
    j: number,
    firstStep: number,
    slopes: Float64Array,
  ): void {
    const { forces, baseForces } = this;
    for (const step of [firstStep, RETRY_GROWTH * firstStep]) {
      this.load(this.t, u, v);
      moved[j] += step;
      this.evaluate(memory);
      for (let i = 0; i < forces.length; i++) {
        forces[i] -= baseForces[i];
        slopes[i * forces.length + j] = forces[i] / step;
      }
      if (!isRoundOff(largestMagnitude(forces), largestMagnitude(baseForces))) return;
    }
  }

  private load(t: number, u: Float64Array, v: Float64Array): void {
    this.t = t;
    this.u.set(u);
    this.v.set(v);
    this.forces.fill(0);
  }

  private evaluate(memory: Memory): void {
    let returned: unknown;
    try {
      returned = this.law.force(this.state, this.memory.open(memory));
    } catch (error) {
      throw this.source.threw(error, this.t, this.inputs(memory));
    }
    if (returned !== undefined) {
      const cure = 'A force between nodesets should fill Fm and Fs, and return nothing.';
      throw this.source.misbehaved(`returned ${describeValue(returned)}`, this.t, this.inputs(memory), cure);
    }
    if (Number.isFinite(largestMagnitude(this.forces))) return;
    const at = this.forces.findIndex((force) => !Number.isFinite(force));
    const masters = this.state.Fm.length;
    const entry = at < masters ? `Fm[${at}]` : `Fs[${at - masters}]`;
    throw this.source.misbehaved(`gave ${entry} = ${this.forces[at]}`, this.t, this.inputs(memory));
  }

  private inputs(memory: Memory): Inputs {
    const { um, us, vm, vs } = this.state;
    return { um, us, vm, vs, ...(memory.length > 0 && { memory }) };
  }
}
