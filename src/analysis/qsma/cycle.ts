import type { ElementSet } from '../../system/equations/element-set.js';
import type { Loop } from './loop.js';
import type { ModalLoad } from './modal-load.js';
import { settle } from './settle.js';

/** Steps in half a cycle. */
const STEPS = 32;
const MOST_CYCLES = 10;
/** A loop is closed when the gap between its ends is this part of its mean width, or is round-off in the load. */
const CLOSED = 0.02;
const ROUND_OFF = 1e-10;

/** The steady loop at each amplitude, driven from rest through whole cycles between equal and opposite loads. */
export function drivenLoops(load: ModalLoad, amplitudes: readonly number[]): Loop[] {
  const backToRest = load.bookmark();
  return amplitudes.map((amplitude) => {
    backToRest();
    const { centre, secant, centred } = settle(load, amplitude);
    let loop = measure(load, centre, amplitude, secant);
    for (let cycle = 1; cycle < MOST_CYCLES && !loop.closed; cycle++) {
      loop = measure(load, centre, amplitude, loop.secant);
    }
    return { ...loop, closed: loop.closed && centred };
  });
}

/** One cycle q = centre + A cos θ from the top. Its area is ∮ α dq, by the trapezoid rule in θ. */
function measure(load: ModalLoad, centre: number, amplitude: number, lastSecant: number): Loop {
  const { equilibrium } = load;
  const angle = Math.PI / STEPS;
  const rates = new RateWork(equilibrium.elements, angle / Math.sqrt(Math.abs(lastSecant)));
  const forces = [load.force];
  const tips: { q: number; x: Float64Array }[] = [];
  for (let k = 1; k <= 2 * STEPS; k++) {
    load.moveTo(centre + amplitude * Math.cos(k * angle));
    forces.push(load.force);
    rates.step();
    if (k % STEPS === 0) tips.push({ q: load.amplitude, x: equilibrium.displacement() });
  }
  const [bottom, top] = tips;
  const gap = forces[2 * STEPS] - forces[0];
  let area = 0;
  for (let k = 1; k < STEPS; k++) {
    // A loop that creeps is taken to do so evenly, which is no part of its width.
    const width = forces[2 * STEPS - k] - forces[k] - gap * (1 - k / STEPS);
    area += width * amplitude * Math.sin(k * angle) * angle;
  }
  const range = forces[0] + gap / 2 - forces[STEPS];
  return {
    secant: range / (top.q - bottom.q),
    dissipation: area + rates.work,
    shape: top.x.map((x, i) => (x - bottom.x[i]) / 2),
    closed: Math.abs(gap) <= (CLOSED * Math.abs(area)) / (2 * amplitude) + ROUND_OFF * Math.abs(range),
  };
}

/** The work of the forces that come from velocity, were the static path run at the loop's frequency. */
class RateWork {
  work = 0;
  private readonly channels: number[];
  private readonly before: Float64Array;

  constructor(
    private readonly elements: ElementSet,
    private readonly timeStep: number,
  ) {
    const { owners, u } = elements;
    this.channels = owners.flatMap(({ element }, j) =>
      elements.usesVelocity(j) && !(element.kind === 'pair' && element.law.linear) ? [j] : [],
    );
    this.before = u.slice();
  }

  step(): void {
    const { elements, channels, before } = this;
    if (channels.length === 0) return;
    const still = elements.force.slice();
    for (const j of channels) elements.v[j] = (elements.u[j] - before[j]) / this.timeStep;
    elements.evaluate();
    for (const [j, force] of elements.force.entries()) this.work += (force - still[j]) * (elements.u[j] - before[j]);
    elements.v.fill(0);
    before.set(elements.u);
  }
}
