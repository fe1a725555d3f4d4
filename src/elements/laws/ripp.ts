import { KeyError, type Warn } from '../../errors.js';
import { missingKey, numbersOf } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import { type FixedPower, fixedPower } from '../fixed-power.js';
import type { Law, Memory, Point } from '../law.js';
import { memoryOf } from '../memory.js';
import { type Joint, SEGALMAN_KEYS, segalmanJoint } from './iwan.js';

const UNIFORM = 2;
const STRIBECK = 3;

export const ripp: LawDefinition = {
  name: 'ripp',
  description: "Brake's reduced Iwan joint with pinning",
  number: 8,
  params: ['Fs', 'Kt', 'chi', 'beta', 'theta', 'Kp', 'dp', 'm', 'Cv', 'vs', 's'],
  keys: {
    ...SEGALMAN_KEYS,
    theta: { description: 'dynamic over static friction', min: 0, max: 1, default: 1 },
    Kp: { description: 'pinning stiffness', min: 0, default: 0 },
    dp: { description: 'the displacement at which pinning engages, needed with Kp', min: 0, optional: true },
    m: {
      description: 'the form: 1 Segalman-Mignolet, 2 uniform, 3 Stribeck',
      integer: true,
      min: 1,
      max: 3,
      default: 1,
    },
    Cv: { description: 'viscous coefficient, for form 3', min: 0, default: 0 },
    vs: { description: 'Stribeck speed, for form 3', min: 0, default: 0 },
    s: { description: 'Stribeck exponent, for form 3', min: 0, default: 0 },
  },
  create(values, warn) {
    checkForm(numbersOf(values), warn);
    return new Ripp(numbersOf(values));
  },
};

function checkForm(values: Readonly<Record<string, number>>, warn: Warn): void {
  const { m, theta, Kp, dp } = values;
  if (Kp > 0 && dp === undefined) throw missingKey('dp', ripp.keys.dp);
  if (m === STRIBECK) {
    const unset = ['vs', 's'].find((key) => values[key] === 0);
    if (unset && theta < 1) throw new KeyError(unset, `"${unset}" must be above 0 in the Stribeck form, m: 3.`);
    return;
  }
  const unused = ['Cv', 'vs', 's'].filter((key) => values[key] !== 0);
  if (m === UNIFORM && theta !== 1) unused.unshift('theta');
  if (unused.length > 0) warn(`ripp with m: ${m} makes no use of ${unused.join(', ')}.`);
}

// The memory: the last committed point, the last reversal, and the direction of travel since. Forces are friction only.
const U = 0;
const FRICTION = 1;
const REVERSAL_U = 2;
const REVERSAL_FRICTION = 3;
const DIRECTION = 4;

/** Each branch is the first loading curve G, scaled by λ so that it runs from the last reversal to the slip force. */
class Ripp implements Law {
  readonly initialMemory = memoryOf([0, 0, 0, 0, 1]);
  readonly friction = true;
  readonly stuckStiffness: number;
  readonly usesVelocity: boolean;
  private readonly joint: Joint;
  private readonly power: FixedPower;
  private readonly isUniform: boolean;
  private readonly theta: number;
  private readonly pinStiffness: number;
  private readonly clearance: number;
  /** Cv / c, and the Stribeck speed and exponent. Zero where they play no part. */
  private readonly viscosity: number;
  private readonly vs: number;
  private readonly s: number;

  constructor(values: Readonly<Record<string, number>>) {
    const { Fs, Kt, chi, beta, theta, Kp, dp = 0, m, Cv, vs, s } = values;
    this.joint = segalmanJoint(values);
    this.power = fixedPower(chi + 1);
    this.isUniform = m === UNIFORM;
    this.theta = theta;
    this.pinStiffness = Kp;
    this.clearance = dp;
    this.viscosity = m === STRIBECK ? Cv / (beta + (chi + 1) / (chi + 2)) : 0;
    this.vs = m === STRIBECK && theta < 1 ? vs : 0;
    this.s = s;
    this.usesVelocity = this.viscosity > 0 || this.vs > 0;
    this.stuckStiffness = (this.isUniform ? (4 * Fs) / (3 * this.joint.phi) : Kt) + (dp === 0 ? Kp : 0);
  }

  force(point: Point, memory: Memory): void {
    this.slide(point, memory, this.viscosity);
    const overlap = Math.abs(point.u) - this.clearance;
    if (overlap < 0) return;
    point.force += this.pinStiffness * Math.sign(point.u) * overlap;
    point.stiffness += this.pinStiffness;
  }

  commit(point: Point, memory: Memory): void {
    const friction = this.frictionAt(point, memory);
    if (reverses(point, memory)) {
      memory[REVERSAL_U] = memory[U];
      memory[REVERSAL_FRICTION] = memory[FRICTION];
      memory[DIRECTION] = -memory[DIRECTION];
    }
    memory[U] = point.u;
    memory[FRICTION] = friction;
  }

  /** The force less its pinning and viscous parts. It leaves the point's answer as it was. */
  private frictionAt(point: Point, memory: Memory): number {
    const { force, stiffness, damping } = point;
    if (this.viscosity === 0 && (this.pinStiffness === 0 || Math.abs(point.u) < this.clearance)) return force;
    this.slide(point, memory, 0);
    const friction = point.force;
    point.force = force;
    point.stiffness = stiffness;
    point.damping = damping;
    return friction;
  }

  /** Sets the point's answer to that of the sliders, with the given viscosity. */
  private slide(point: Point, memory: Memory, viscosity: number): void {
    const { Fs, Kt, chi, phi, softening } = this.joint;
    const reversed = reverses(point, memory);
    const direction = reversed ? -memory[DIRECTION] : memory[DIRECTION];
    const start = memory[reversed ? FRICTION : REVERSAL_FRICTION];
    const scale = Math.max(1 - (direction * start) / Fs, 0);
    const travel = direction * (point.u - memory[reversed ? U : REVERSAL_U]);
    const slipping = travel >= scale * phi;
    const r = slipping ? 1 : travel / (scale * phi);
    const reach = direction * scale * phi * r;
    if (this.isUniform) {
      const initial = (4 * Fs) / (3 * phi);
      point.force = start + reach * initial * (1 - r / 4);
      point.stiffness = slipping ? 0 : initial * (1 - r / 2);
      return;
    }

    const { v } = point;
    const slipped = slipping ? 1 : this.power.of(r);
    const lostSecant = softening * slipped;
    // What the sliders that have slipped still carry, at θ = 1.
    const carried = (lostSecant * (chi + 1)) / (chi + 2);
    let theta = this.theta;
    point.damping = viscosity * slipped;
    if (this.vs > 0) {
      const argument = (Math.abs(v) / this.vs) ** this.s;
      const recovered = (1 - theta) * Math.exp(-argument);
      theta += recovered;
      if (v !== 0 && recovered > 0) point.damping -= (reach * carried * recovered * this.s * argument) / v;
    }
    const viscous = viscosity * slipped * v;
    point.force = start + reach * (Kt - lostSecant + theta * carried) + viscous;
    point.stiffness = slipping ? 0 : Kt - (chi + 2) * (lostSecant - theta * carried);
    if (!slipping && r > 0) point.stiffness += ((chi + 1) * viscous) / reach;
  }
}

function reverses(point: Point, memory: Memory): boolean {
  return memory[DIRECTION] * (point.u - memory[U]) < 0;
}
