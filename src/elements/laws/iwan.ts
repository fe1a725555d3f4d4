import { KeyError } from '../../errors.js';
import { type KeySpecs, type KeyValues, missingKey, numbersOf } from '../../keys.js';
import type { LawDefinition } from '../definition.js';
import { type FixedPower, fixedPower } from '../fixed-power.js';
import type { Law, Memory, Point } from '../law.js';
import { memoryOf } from '../memory.js';

export const SEGALMAN_KEYS: KeySpecs = {
  Fs: { description: 'the force at which macroslip begins', above: 0 },
  Kt: { description: 'stiffness at small amplitude', above: 0 },
  chi: { description: 'dissipation grows as amplitude to the power 3 + chi', above: -1 },
  beta: { description: 'the stiffness just before macroslip is Kt beta / (1 + beta)', min: 0 },
};

const SEGALMAN_SET = ['Fs', 'Kt', 'beta'];
const SIERRA_SET = ['phi_max', 'R', 'S'];

export const iwan: LawDefinition = {
  name: 'iwan',
  description: "Segalman's four-parameter joint; give Fs, Kt, chi and beta, or Sierra/SD's chi, phi_max, R and S",
  number: 9,
  params: ['Fs', 'Kt', 'chi', 'beta'],
  keys: {
    Fs: { ...SEGALMAN_KEYS.Fs, optional: true },
    Kt: { ...SEGALMAN_KEYS.Kt, optional: true },
    chi: SEGALMAN_KEYS.chi,
    beta: { ...SEGALMAN_KEYS.beta, optional: true },
    phi_max: { description: 'the displacement at which macroslip begins', above: 0, optional: true },
    R: { description: 'the coefficient of the power-law density of sliders', above: 0, optional: true },
    S: { description: 'the stiffness of the sliders that slip at phi_max', min: 0, optional: true },
  },
  create: (values) => new Iwan(jointOf(values)),
};

/** A population of sliders. With r = u/φ below 1, its first loading curve is u (Kt − softening r^(χ+1) / (χ+2)). */
export interface Joint {
  readonly Fs: number;
  readonly Kt: number;
  readonly chi: number;
  readonly phi: number;
  /** The stiffness lost before macroslip, R φ^(χ+1) / (χ+1). */
  readonly softening: number;
}

export function segalmanJoint({ Fs, Kt, chi, beta }: Readonly<Record<string, number>>): Joint {
  const softening = Kt / (1 + beta);
  return { Fs, Kt, chi, softening, phi: Fs / (softening * (beta + (chi + 1) / (chi + 2))) };
}

function sierraJoint({ chi, phi_max: phi, R, S }: Readonly<Record<string, number>>): Joint {
  const softening = (R * phi ** (chi + 1)) / (chi + 1);
  return { chi, phi, softening, Kt: S + softening, Fs: phi * (S + (softening * (chi + 1)) / (chi + 2)) };
}

function jointOf(values: KeyValues): Joint {
  const isGiven = (key: string): boolean => values[key] !== undefined;
  const sierraKey = SIERRA_SET.find(isGiven);
  if (sierraKey && SEGALMAN_SET.some(isGiven)) {
    throw new KeyError(sierraKey, 'give either Fs, Kt, chi and beta, or chi, phi_max, R and S, but no mixture.');
  }
  const missing = (sierraKey ? SIERRA_SET : SEGALMAN_SET).find((key) => !isGiven(key));
  if (missing) throw missingKey(missing, iwan.keys[missing]);
  return (sierraKey ? sierraJoint : segalmanJoint)(numbersOf(values));
}

/**
 * Masing's rules on a stack, which is exact and needs no sliders. The memory is pairs of u and force: the reversals
 * whose loops are still open, oldest first, and then the last committed point.
 */
class Iwan implements Law {
  readonly initialMemory = memoryOf([0, 0]);
  readonly friction = true;
  readonly masing = true;
  readonly stuckStiffness: number;
  private readonly slipForce: number;
  private readonly perPhi: number;
  private readonly softening: number;
  private readonly secantSoftening: number;
  private readonly power: FixedPower;

  constructor({ Fs, Kt, chi, phi, softening }: Joint) {
    this.stuckStiffness = Kt;
    this.slipForce = Fs;
    this.perPhi = 1 / phi;
    this.softening = softening;
    this.secantSoftening = softening / (chi + 2);
    this.power = fixedPower(chi + 1);
  }

  force(point: Point, memory: Memory): void {
    const origin = branchOrigin(point, memory);
    // A branch is the first loading curve, doubled in size and moved to its reversal.
    const onBranch = origin >= 0;
    const travel = onBranch ? 0.5 * (point.u - memory[origin]) : point.u;
    const r = Math.abs(travel) * this.perPhi;
    let force: number;
    if (r >= 1) force = travel > 0 ? this.slipForce : -this.slipForce;
    else {
      const slipped = this.power.of(r);
      force = travel * (this.stuckStiffness - this.secantSoftening * slipped);
      point.stiffness = this.stuckStiffness - this.softening * slipped;
    }
    point.force = onBranch ? memory[origin + 1] + 2 * force : force;
  }

  commit(point: Point, memory: Memory): void {
    const top = Math.max(branchOrigin(point, memory) + 2, 0);
    while (memory.length > top + 2) memory.pop();
    memory[top] = point.u;
    memory[top + 1] = point.force;
  }
}

/** The index in memory of the reversal whose branch holds the point; negative on the first loading curve. */
function branchOrigin({ u }: Point, memory: Memory): number {
  const last = memory.length - 2;
  const lastU = memory[last];
  if (u === lastU) return last - 2;
  const rising = u > lastU;
  const wasRising = lastU > (last > 0 ? memory[last - 2] : 0);
  let origin = rising === wasRising ? last - 2 : last;
  // A loop closes at the reversal before its own. The outermost one closes at the mirror image of its reversal.
  while (origin >= 0) {
    const closure = origin > 0 ? memory[origin - 2] : -memory[0];
    if (rising ? u < closure : u > closure) break;
    origin -= 4;
  }
  return origin;
}
