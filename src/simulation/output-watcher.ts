import { DIRECTIONS } from '../body/body.js';
import { positionAlong } from '../body/coordinates.js';
import type { Memory } from '../elements/law.js';
import type { Coordinates, ElementState, MapRow, Step } from '../elements/plugins/types.js';
import type { Element, System } from '../system/system.js';

/** What an output function reads of a running transient. */
interface Watched {
  readonly time: number;
  readMotion(displacement: Float64Array, velocity: Float64Array): void;
  readonly elements: {
    readonly u: Float64Array;
    readonly v: Float64Array;
    readonly force: Float64Array;
    readonly memory: readonly Memory[];
  };
}

export interface OutputWatcher {
  /** Call after each accepted step. Throws AnalysisError. */
  afterStep(): void;
  /** UD as JSON, for the response. Throws AnalysisError. */
  save(): string;
}

/** Starts the system's output function, if it has one, from the UD that a response saved or else from an empty one. */
export function watchOutput(system: System, transient: Watched, savedData?: string): OutputWatcher | undefined {
  if (!system.outputFunction) return undefined;
  const coordinates = coordinatesOf(system);
  const output = system.outputFunction.start(coordinates, savedData);
  const step = new LiveStep(system, transient, coordinates);
  return {
    afterStep() {
      step.dt = transient.time - step.t;
      step.t = transient.time;
      output.afterStep(step);
    },
    save: () => output.save(transient.time),
  };
}

function coordinatesOf({ bodies }: System): Coordinates {
  const dofmap = bodies.flatMap(({ body }, b) =>
    body.cbmap.map(([node, direction]): MapRow => [b + 1, node, direction]),
  );
  const indices = new Map(dofmap.map((row, index) => [row.join(), index]));
  return {
    dofmap,
    coords: Float64Array.from(dofmap, ([b, node, direction]) => positionAlong(bodies[b - 1].body, node, direction)),
    indexOf(body, node, direction) {
      const bodyNumber = bodies.findIndex(({ name }) => name === body) + 1 || body;
      const directionNumber = (DIRECTIONS as readonly unknown[]).indexOf(direction) + 1 || direction;
      const index = indices.get(`${bodyNumber},${node},${directionNumber}`);
      if (index === undefined) {
        throw new Error(`body ${body} has no coordinate at node ${node}, direction ${direction}.`);
      }
      return index;
    },
  };
}

/** The motion is formed only for a function that reads it, and once a step. */
class LiveStep implements Step {
  t: number;
  dt = 0;
  readonly dofmap: Coordinates['dofmap'];
  readonly coords: Float64Array;
  readonly indexOf: Coordinates['indexOf'];
  readonly elements: readonly ElementState[];
  readonly #transient: Watched;
  #motion?: { time: number; u: Float64Array; v: Float64Array };

  constructor(system: System, transient: Watched, { dofmap, coords, indexOf }: Coordinates) {
    this.t = transient.time;
    this.dofmap = dofmap;
    this.coords = coords;
    this.indexOf = indexOf;
    this.#transient = transient;
    let row = 0;
    this.elements = system.elements.map((element, index) => {
      row += element.rows.length;
      return new LiveElement(element, transient, index, row - element.rows.length);
    });
  }

  get u(): Float64Array {
    return this.motion().u;
  }

  get v(): Float64Array {
    return this.motion().v;
  }

  private motion(): { u: Float64Array; v: Float64Array } {
    if (this.#motion?.time !== this.t) {
      this.#motion = { time: this.t, u: new Float64Array(this.dofmap.length), v: new Float64Array(this.dofmap.length) };
      this.#transient.readMotion(this.#motion.u, this.#motion.v);
    }
    return this.#motion;
  }
}

/** The transient is in a true private field, so that an output function cannot change the run by accident. */
class LiveElement implements ElementState {
  readonly label: string;
  readonly interface: number;
  readonly slot: string;
  readonly type: string;
  readonly values: ElementState['values'];
  readonly master: ElementState['master'];
  readonly slave: ElementState['slave'];
  readonly #transient: Watched;
  readonly #index: number;
  readonly #firstRow: number;
  readonly #endRow: number;

  constructor(element: Element, transient: Watched, index: number, firstRow: number) {
    const pair = element.kind === 'pair' ? element : undefined;
    this.label = element.label;
    this.interface = element.interface + 1;
    this.slot = pair?.slot ?? element.kind;
    this.type = element.type;
    this.values = structuredClone(element.values);
    this.master = pair && { ...pair.master };
    this.slave = pair && { ...pair.slave };
    this.#transient = transient;
    this.#index = index;
    this.#firstRow = firstRow;
    this.#endRow = firstRow + element.rows.length;
  }

  get u(): number {
    return this.#transient.elements.u[this.#firstRow];
  }

  get v(): number {
    return this.#transient.elements.v[this.#firstRow];
  }

  get force(): number {
    return this.#transient.elements.force[this.#firstRow];
  }

  get rows(): ElementState['rows'] {
    const own = (all: Float64Array): Float64Array => all.slice(this.#firstRow, this.#endRow);
    const { u, v, force } = this.#transient.elements;
    return { u: own(u), v: own(v), force: own(force) };
  }

  get memory(): readonly number[] {
    return [...this.#transient.elements.memory[this.#index]];
  }
}
