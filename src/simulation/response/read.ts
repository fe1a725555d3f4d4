import { InputError } from '../../errors.js';
import type { Dataset } from '../../formats/netcdf/dataset.js';
import { withDataset } from '../../formats/netcdf/open.js';
import { splitByLengths } from '../../lists.js';
import { METHODS, type Method } from '../../system/system.js';
import { digest } from '../digest.js';
import type { Checkpoint } from '../state.js';
import { buildHistories } from './histories.js';
import { HISTORY_VARIABLES, RESPONSE_FORMAT, RESPONSE_VERSION } from './layout.js';
import type { Response } from './response.js';
import type { Description } from './write.js';

/** The file is whole, as far as we can tell, but is not for this romsim to read. */
export class NewerFormatError extends InputError {}

export function isResponse(dataset: Dataset): boolean {
  return dataset.attributes.file_type === RESPONSE_FORMAT;
}

/** Reads one segment. */
export function readResponse(path: string): Promise<Response> {
  return withDataset(path, decode);
}

function decode(dataset: Dataset): Response {
  checkFormat(dataset);
  const description = readDescription(dataset);
  const number = (name: string): number => numberAttribute(dataset, name);
  const samples = dataset.variable('time').shape[0] ?? 0;
  const histories = buildHistories(samples, description, (key, width) => {
    return readSized(dataset, HISTORY_VARIABLES[key][0], samples * width);
  });
  const { time } = histories;
  if (samples === 0 || time.some((t, i) => !Number.isFinite(t) || t <= time[i - 1])) {
    throw damaged(dataset, 'its times do not increase');
  }
  const { system, system_text, follows, method } = dataset.attributes;
  return {
    ...description,
    ...histories,
    name: String(system),
    systemText: String(system_text ?? ''),
    firstSegment: number('segment'),
    segment: number('segment'),
    cutShort: number('cut_short') !== 0,
    startTime: number('start_time'),
    outputRes: number('output_res'),
    method: asMethod(dataset, method),
    tol: number('tol'),
    rigidModes: number('rigid_modes'),
    counters: {
      steps: number('steps'),
      rejected: number('rejected'),
      evaluations: number('evaluations'),
      factorisations: number('factorisations'),
    },
    checkpoint: readCheckpoint(dataset, description),
    userData: dataset.has('UD') ? dataset.text('UD') : undefined,
    follows: typeof follows === 'string' ? follows : undefined,
  };
}

function checkFormat(dataset: Dataset): void {
  if (!isResponse(dataset)) {
    throw new InputError(`${dataset.path}: this is not a response file. "romsim run" writes those, as NAME-1-resp.nc.`);
  }
  const version = numberAttribute(dataset, 'format_version');
  if (version > RESPONSE_VERSION) {
    throw new NewerFormatError(
      `${dataset.path}: this response file has format version ${version}, and this romsim reads up to ` +
        `${RESPONSE_VERSION}. Install a newer romsim.`,
    );
  }
}

/** Its digest vouches for its structure. */
function readDescription(dataset: Dataset): Description {
  const text = dataset.text('Description');
  if (digest(text) !== dataset.variable('Description').attributes.digest) {
    throw damaged(dataset, 'Description has been altered');
  }
  return JSON.parse(text) as Description;
}

function readCheckpoint(dataset: Dataset, { fingerprint, interfaces }: Description): Checkpoint {
  const size = fingerprint.bodies.reduce((sum, body) => sum + body.size, 0);
  const lengths = Array.from(readSized(dataset, 'endMemoryLength', fingerprint.elements.length));
  if (lengths.some((length) => !(length >= 0))) throw damaged(dataset, 'endMemoryLength is negative');
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const memories = readSized(dataset, 'endMemory', total);
  const work = readSized(dataset, 'endWork', 2 + interfaces.length);
  const solver = dataset.variables.get('endSolver');

  return {
    time: readSized(dataset, 'endTime', 1)[0],
    displacement: readSized(dataset, 'endDisp', size),
    velocity: readSized(dataset, 'endVel', size),
    memory: splitByLengths(memories, lengths).map((values) => Array.from(values)),
    origins: dataset.variables.has('endOrigin') ? readSized(dataset, 'endOrigin', 2 * lengths.length) : undefined,
    preloadEnergy: dataset.numbersOrNone('PreloadEnergy').at(0),
    relaxation: dataset.numbersOrNone('endRelaxation'),
    work: { external: work[0], damping: work[1], interfaces: work.slice(2) },
    solver: solver && { method: asMethod(dataset, solver.attributes.method), state: dataset.numbers('endSolver') },
  };
}

function readSized(dataset: Dataset, name: string, length: number): Float64Array {
  const values = length === 0 ? new Float64Array(0) : dataset.numbers(name);
  if (values.length !== length) throw damaged(dataset, `${name} has ${values.length} values, not ${length}`);
  return values;
}

function numberAttribute(dataset: Dataset, name: string): number {
  const value = dataset.attributes[name];
  if (typeof value !== 'number' || !Number.isFinite(value)) throw damaged(dataset, `it has no number for ${name}`);
  return value;
}

function asMethod(dataset: Dataset, name: unknown): Method {
  const method = METHODS.find((known) => known === name);
  if (!method) throw damaged(dataset, 'it names no known method');
  return method;
}

function damaged({ path }: Dataset, why: string): InputError {
  return new InputError(`${path}: this response file is damaged: ${why}. Copy it again, or repeat the run.`);
}
