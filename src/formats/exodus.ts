import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Dataset, Range } from './netcdf/dataset.js';

export interface ExodusNodeset {
  readonly number: number;
  readonly name?: string;
  /** Node ids. */
  readonly nodes: number[];
}

/** The most values fetched in one read, and the widest gap between wanted nodes that a read passes over. */
const READ_VALUES = 2 ** 18;
const READ_GAP = 2048;

export function isExodus(dataset: Dataset): boolean {
  return dataset.dimensions.has('num_nodes') && (dataset.has('coordx') || dataset.has('coord'));
}

/** Each node's id, in the file's order. With no map, nodes count from 1. */
export function readNodeIds(dataset: Dataset): Float64Array {
  const count = nodeCount(dataset);
  if (!dataset.has('node_num_map')) return new Float64Array(count).map((_, place) => place + 1);
  return dataset.numbers('node_num_map', wholeOf(dataset, 'node_num_map', [count]));
}

/** x, y and z for one node after another. An axis that the mesh lacks is zero. */
export function readPositions(dataset: Dataset): Float64Array {
  const count = nodeCount(dataset);
  const axes = Math.min(dataset.dimensions.get('num_dim') ?? 3, 3);
  const positions = new Float64Array(3 * count);
  for (const [axis, name] of ['coordx', 'coordy', 'coordz'].slice(0, axes).entries()) {
    const values = dataset.has('coordx')
      ? dataset.numbers(name, wholeOf(dataset, name, [count]))
      : dataset.numbers('coord', [[axis, axis + 1], wholeOf(dataset, 'coord', [axes, count])[1]]);
    for (let place = 0; place < count; place++) positions[3 * place + axis] = values[place];
  }
  return positions;
}

function nodeCount(dataset: Dataset): number {
  // A variable's size has been checked against the file, which a dimension's has not.
  const count = dataset.variable(dataset.has('coordx') ? 'coordx' : 'coord').shape.at(-1) ?? 0;
  if (count > LIMITS.meshNodes) {
    throw new InputError(`${dataset.path}: the mesh has ${count} nodes, and the limit is ${LIMITS.meshNodes}.`);
  }
  return count;
}

function wholeOf(dataset: Dataset, name: string, shape: readonly number[]): Range[] {
  if (dataset.variable(name).shape.join() === shape.join()) return shape.map((size) => [0, size]);
  throw new InputError(`${dataset.path}: ${name} has the wrong size for a mesh of ${shape.at(-1)} nodes.`);
}

/** The number and name of each nodeset. */
export function readNodesetLabels(dataset: Dataset): Omit<ExodusNodeset, 'nodes'>[] {
  const names = dataset.has('ns_names') ? dataset.strings('ns_names') : [];
  return Array.from(dataset.numbersOrNone('ns_prop1'), (number, k) => ({
    number,
    name: names[k]?.trim() || undefined,
  }));
}

export function readNodesets(dataset: Dataset, ids: Float64Array): ExodusNodeset[] {
  return readNodesetLabels(dataset).map((label, k) => ({
    ...label,
    // The file lists places in its own order of nodes, counted from 1, and has no list for an empty set.
    nodes: Array.from(dataset.numbersOrNone(`node_ns${k + 1}`), (place) => {
      if (ids[place - 1] !== undefined) return ids[place - 1];
      throw new InputError(`${dataset.path}: nodeset ${label.number} lists entry ${place} of ${ids.length} nodes.`);
    }),
  }));
}

export function stepCount(dataset: Dataset): number {
  return dataset.dimensions.get('time_step') ?? 0;
}

export function nodalVariableNames(dataset: Dataset): string[] {
  return dataset.has('name_nod_var') ? dataset.strings('name_nod_var').map((name) => name.trim()) : [];
}

/** A global variable at each step, if the file has it. */
export function readGlobalVariable(dataset: Dataset, name: string): Float64Array | undefined {
  const column = dataset.has('name_glo_var') ? dataset.strings('name_glo_var').indexOf(name) : -1;
  if (column < 0) return undefined;
  return dataset.numbers('vals_glo_var', [
    [0, stepCount(dataset)],
    [column, column + 1],
  ]);
}

/**
 * Passes `take` one nodal variable's value at every step, for the nodes at the given places in the file.
 * Only the stretches that hold those nodes are read, a little at a time, since the file may be gigabytes.
 */
export function readNodalValues(
  dataset: Dataset,
  variable: number,
  places: readonly number[],
  take: (wanted: number, step: number, value: number) => void,
): void {
  const steps = stepCount(dataset);
  // Early files keep every nodal variable in one array.
  const joined = dataset.has('vals_nod_var');
  const name = joined ? 'vals_nod_var' : `vals_nod_var${variable + 1}`;
  const within: Range[] = joined ? [[variable, variable + 1]] : [];
  for (const stretch of stretchesOf(places)) {
    const first = places[stretch[0]];
    const width = places[stretch[stretch.length - 1]] + 1 - first;
    const stepsAtOnce = Math.floor(READ_VALUES / width);
    for (let start = 0; start < steps; start += stepsAtOnce) {
      const end = Math.min(steps, start + stepsAtOnce);
      const values = dataset.numbers(name, [[start, end], ...within, [first, first + width]]);
      for (const wanted of stretch) {
        const column = places[wanted] - first;
        for (let step = start; step < end; step++) take(wanted, step, values[(step - start) * width + column]);
      }
    }
  }
}

/** Indices into `places`, in groups that lie close together in the file. */
function stretchesOf(places: readonly number[]): number[][] {
  const stretches: number[][] = [];
  let [first, last] = [-Infinity, -Infinity];
  for (const wanted of [...places.keys()].sort((a, b) => places[a] - places[b])) {
    if (places[wanted] - last > READ_GAP || places[wanted] - first >= READ_VALUES) {
      stretches.push([]);
      first = places[wanted];
    }
    stretches[stretches.length - 1].push(wanted);
    last = places[wanted];
  }
  return stretches;
}
