import { InputError } from '../../errors.js';
import { checkKeys, type KeySpecs, type KeyValues } from '../../keys.js';
import { loadPlugin } from './shape.js';
import { describeValue, type PluginSource } from './source.js';
import type { Coordinates, OutputFunction, OutputPlugin, Step } from './types.js';
import { decodeUserData, encodeUserData, UnsavableError } from './user-data.js';

const EXAMPLE = 'export default function (step, UD) { UD.steps = (UD.steps ?? 0) + 1; }';

export interface OutputDefinition {
  readonly name: string;
  readonly keys: KeySpecs;
  /** Checks the keys that a user gave. Throws a KeyError. */
  create(given: Readonly<Record<string, unknown>>): UserOutput;
}

/** A system's output function, with its keys. */
export interface UserOutput {
  readonly name: string;
  readonly values: KeyValues;
  /** Starts with an empty UD, or with the one that a response saved. */
  start(coordinates: Coordinates, saved?: string): RunningOutput;
}

export interface RunningOutput {
  afterStep(step: Step): void;
  /** UD as JSON, at the given time. */
  save(t: number): string;
}

export async function loadOutputPlugin(path: string): Promise<OutputDefinition> {
  const { plugin, source, about } = await loadPlugin<OutputPlugin<Record<string, unknown>, KeyValues>>(
    path,
    EXAMPLE,
    true,
  );
  return {
    ...about,
    create(given) {
      const values = checkKeys(about.keys, given);
      const start = (coordinates: Coordinates, saved?: string): RunningOutput => {
        const output = source.duringSetUp('failed in create', () => plugin.create({ ...values }, coordinates));
        if (typeof output !== 'function') {
          throw source.refusal(`"create" must return a function of (step, UD), not ${describeValue(output)}.`);
        }
        return new GuardedOutput(output, source, saved === undefined ? {} : restore(saved));
      };
      return { name: about.name, values, start };
    },
  };
}

function restore(saved: string): Record<string, unknown> {
  try {
    const data = decodeUserData(saved);
    if (typeof data === 'object' && data !== null) return data as Record<string, unknown>;
  } catch {
    // Refused below, like any other text that is not an object.
  }
  throw new InputError("the response's UD is damaged, so the output function cannot go on from it.");
}

class GuardedOutput implements RunningOutput {
  private steps = 0;
  private nextCheck = 1;

  constructor(
    private readonly output: OutputFunction,
    private readonly source: PluginSource,
    private readonly data: Record<string, unknown>,
  ) {}

  afterStep(step: Step): void {
    let returned: unknown;
    try {
      returned = this.output(step, this.data);
    } catch (error) {
      throw this.source.threw(error, step.t, { dt: step.dt, u: step.u, v: step.v });
    }
    if (typeof returned === 'object' && returned !== null && !this.holds(returned)) {
      throw this.source.misbehaved(`returned ${describeValue(returned)}`, step.t, {}, 'It should change UD in place.');
    }
    // What cannot be saved is better found early than after a long segment. Ever rarer checks cost little.
    if (++this.steps < this.nextCheck) return;
    this.nextCheck *= 8;
    this.save(step.t);
  }

  save(t: number): string {
    try {
      return encodeUserData(this.data);
    } catch (error) {
      if (!(error instanceof UnsavableError || error instanceof RangeError)) throw error;
      const reason = error instanceof UnsavableError ? error.message : 'it is too large or too deep';
      const cure = 'UD may hold numbers, text, booleans, lists, typed arrays, plain objects, Maps, Sets and Dates.';
      throw this.source.misbehaved(`left a UD that cannot be saved (${reason})`, t, {}, cure);
    }
  }

  /** A function may return UD, as it must in MATLAB, or end in an assignment to one of its fields. */
  private holds(value: object): boolean {
    return value === this.data || Object.values(this.data).includes(value);
  }
}
