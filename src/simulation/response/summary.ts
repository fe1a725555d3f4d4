import type { Matrix } from '../../linalg/matrix.js';
import { MOTIONS, type MotionName } from './histories.js';
import type { Histories, Response, ResponseOutput, SystemRecord } from './response.js';

/** A ledger whose residual is a larger part of its largest term than this does not close. */
export const LEDGER_LIMIT = 0.01;

/** The sample of largest magnitude, with its sign. */
export interface Peak {
  value: number;
  time: number;
}

/** The energy ledger from the first sample to the last. */
export interface Ledger {
  /** The changes in each. */
  readonly kinetic: number;
  readonly strain: number;
  readonly external: number;
  readonly damping: number;
  readonly interface: number;
  readonly byInterface: number[];
  /** The largest that any term has been. */
  readonly largestTerm: number;
  /** The largest imbalance at any sample, over `largestTerm`. */
  readonly residual: number;
}

export interface Summary {
  readonly start: number;
  readonly end: number;
  /** With each shared instant once. */
  readonly samples: number;
  /** The peaks of each output, and of each recorded element. */
  readonly outputs: (Omit<ResponseOutput, 'position'> & Record<MotionName, Peak>)[];
  readonly elements: { readonly label: string; readonly displacement: Peak; readonly force: Peak }[];
  /** The labels of the ledger's `byInterface`. */
  readonly interfaces: readonly string[];
  readonly ledger: Ledger;
}

const QUANTITIES = [...MOTIONS, 'elementDisplacement', 'elementForce'] as const;

/** Peaks and the energy balance, gathered a segment at a time so that a long run need not be held whole. */
export class ResponseSummary {
  start = NaN;
  end = NaN;
  samples = 0;
  /** One for each column. */
  readonly peaks: Record<(typeof QUANTITIES)[number], Peak[]> = {
    displacement: [],
    velocity: [],
    acceleration: [],
    elementDisplacement: [],
    elementForce: [],
  };
  private first: number[] = [];
  private last: number[] = [];
  private largestTerm = 0;
  private largestImbalance = 0;

  /** Takes in the next segment. */
  add(histories: Histories & Partial<Pick<Response, 'checkpoint'>>): this {
    const { time } = histories;
    if (this.samples === 0) {
      this.start = time[0];
      this.first = ledgerRow(histories, 0);
      this.samples = 1;
    }
    this.samples += time.length - 1;
    this.end = time[time.length - 1];
    this.last = ledgerRow(histories, time.length - 1);
    for (const quantity of QUANTITIES) raisePeaks(this.peaks[quantity], histories[quantity], time);
    this.largestTerm = Math.max(this.largestTerm, histories.checkpoint?.preloadEnergy ?? 0);
    this.balance(histories);
    return this;
  }

  describe({ outputs, elements, interfaces }: SystemRecord): Summary {
    const { start, end, samples, peaks } = this;
    return {
      start,
      end,
      samples,
      outputs: outputs.map(({ label, body, node, direction }, k) => {
        const [displacement, velocity, acceleration] = MOTIONS.map((quantity) => peaks[quantity][k]);
        return { label, body, node, direction, displacement, velocity, acceleration };
      }),
      elements: elements.map(({ label }, k) => {
        return { label, displacement: peaks.elementDisplacement[k], force: peaks.elementForce[k] };
      }),
      interfaces,
      ledger: this.ledger,
    };
  }

  get ledger(): Ledger {
    const [kinetic, strain, external, damping, taken, ...byInterface] = this.last.map((x, k) => x - this.first[k]);
    const { largestTerm } = this;
    const residual = largestTerm === 0 ? 0 : this.largestImbalance / largestTerm;
    return { kinetic, strain, external, damping, interface: taken, byInterface, largestTerm, residual };
  }

  private balance({ kinetic, strain, workExternal, workDamping, workInterface }: Histories): void {
    const [kinetic0, strain0, external0, damping0, taken0] = this.first;
    let [term, imbalance] = [this.largestTerm, this.largestImbalance];
    for (let i = 0; i < kinetic.length; i++) {
      const external = workExternal[i] - external0;
      const damping = workDamping[i] - damping0;
      const taken = workInterface[i] - taken0;
      const stored = kinetic[i] - kinetic0 + (strain[i] - strain0);
      term = Math.max(term, kinetic[i], strain[i], Math.abs(external), Math.abs(damping), Math.abs(taken));
      imbalance = Math.max(imbalance, Math.abs(stored + damping + taken - external));
    }
    [this.largestTerm, this.largestImbalance] = [term, imbalance];
  }
}

function ledgerRow(histories: Histories, i: number): number[] {
  const { kinetic, strain, workExternal, workDamping, workInterface } = histories;
  const { data, columns } = histories.workByInterface;
  const shares = data.subarray(i * columns, (i + 1) * columns);
  return [kinetic[i], strain[i], workExternal[i], workDamping[i], workInterface[i], ...shares];
}

function raisePeaks(peaks: Peak[], { rows, columns, data }: Matrix, time: Float64Array): void {
  while (peaks.length < columns) peaks.push({ value: 0, time: time[0] });
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const value = data[i * columns + j];
      if (Math.abs(value) <= Math.abs(peaks[j].value)) continue;
      peaks[j].value = value;
      peaks[j].time = time[i];
    }
  }
}
