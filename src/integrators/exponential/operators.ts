import { at, type Workspace } from '../../linalg/workspace.js';
import { Flexibility, type InterfaceSizes } from '../flexibility.js';
import { NODES } from './collocation.js';
import type { ComplexModes } from './complex-modes.js';
import { Propagator, type TablePlace } from './propagator.js';

/** The sizes of the exponential method's problem. */
export interface Layout {
  /** Room for blocks, and the length of a vector of their entries. */
  readonly room: number;
  readonly width: number;
  readonly channels: number;
  readonly drives: number;
  /** How many motions the laws see at one node. */
  readonly motions: number;
  readonly interface: InterfaceSizes;
}

/** The force that the parabola misses acts for about this part of the step, as far as a mode's stiffness resists it. */
const RESISTED_PART = 0.2;

/** What the exponential method keeps for one step length. */
export class StepOperator {
  /** A table for the state at each node, with no forces. */
  readonly unforced: Float64Array;
  /** A table for the state in the middle and at the end, and then the rate at each, from the start and the forces. */
  readonly forced: Float64Array;
  /** The channels' motion at every node, for each drive at every node. */
  readonly byDrives: Float64Array;
  /** For each block, the squared speed that a unit force gives it over the step. */
  readonly squaredMobility: Float64Array;
  readonly flexibility: Flexibility;

  constructor(space: Workspace, layout: Layout) {
    this.unforced = space.vector(12 * layout.room);
    this.forced = space.vector(64 * layout.room);
    this.byDrives = space.vector(9 * layout.motions * layout.drives);
    this.squaredMobility = space.vector(layout.room);
    this.flexibility = new Flexibility(space, layout.interface, layout.channels);
  }

  static size(layout: Layout): number {
    return 77 * layout.room + 9 * layout.motions * layout.drives + 2 + Flexibility.size(layout.interface);
  }
}

export class OperatorBuilder {
  readonly propagator: Propagator;
  /** A table for the state at each node from the force at each, and the nine states for one input. */
  private readonly responseTable: Float64Array;
  private readonly responses: Float64Array;
  private readonly motions: Float64Array;

  /** `inputs` and `motionRows` are where the rows of the `Ports` lie in the workspace. */
  constructor(
    private readonly space: Workspace,
    private readonly layout: Layout,
    private readonly modes: ComplexModes,
    private readonly inputs: number,
    private readonly motionRows: number,
  ) {
    this.propagator = new Propagator(modes);
    this.responseTable = space.vector(36 * layout.room);
    this.responses = space.vector(9 * layout.width);
    this.motions = space.vector(9 * layout.motions);
  }

  static size({ room, motions }: Layout): number {
    return 54 * room + 9 * motions + 2;
  }

  form(operator: StepOperator, length: number): void {
    const forced = (output: number): TablePlace => ({
      table: operator.forced,
      terms: 4,
      slots: [0, 1, 2, 3].map((term) => [output, term]),
    });
    for (const [node, fraction] of NODES.entries()) {
      const places: TablePlace[] = [
        { table: operator.unforced, terms: 1, slots: [[node, 0]] },
        { table: this.responseTable, terms: 1, slots: [undefined, [node, 0], [3 + node, 0], [6 + node, 0]] },
      ];
      if (fraction < 1) this.propagator.fill(length, fraction, places);
      else this.propagator.fill(length, 1, [...places, forced(1)], forced(3));
    }
    this.propagator.fill(length, 0.5, [forced(0)], forced(2));
    this.formFlexibility(operator);
    this.formMobility(operator, length);
  }

  private formFlexibility({ flexibility, byDrives }: StepOperator): void {
    const { room, width, channels, drives, motions } = this.layout;
    const { kernels } = this.space;
    const rows = 3 * motions;
    for (let input = 0; input < channels + drives && motions > 0; input++) {
      kernels.blockProducts(at(this.responseTable), room, 1, 9, this.inputs + input * width, at(this.responses));
      kernels.rowProducts(at(this.responses), 9, this.motionRows, motions, width, at(this.motions), motions);
      for (let node = 0; node < 3; node++) {
        for (let row = 0; row < rows; row++) {
          const motion = this.motions[node * rows + row];
          if (input < channels) flexibility.open[(3 * row + node) * channels + input] = -motion;
          else byDrives[(3 * row + node) * drives + input - channels] = motion;
        }
      }
    }
    flexibility.reset();
  }

  private formMobility({ squaredMobility, flexibility }: StepOperator, length: number): void {
    const { room, width, channels } = this.layout;
    const { heap } = this.space;
    const time = RESISTED_PART * length;
    for (const [i, [a, b, c, d]] of this.modes.blocks.entries()) {
      squaredMobility[i] = (length * length) / (1 + time * (Math.abs(a + d) + time * Math.abs(a * d - b * c)));
    }
    for (let j = 0; j < channels; j++) {
      let square = 0;
      for (let i = 0, k = this.inputs + j * width; i < room; i++, k++) {
        square += squaredMobility[i] * (heap[k] * heap[k] + heap[k + room] * heap[k + room]);
      }
      flexibility.mobility[j] = Math.sqrt(square);
    }
  }
}
