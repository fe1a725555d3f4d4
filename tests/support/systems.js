import { join } from 'node:path';
import { loadSystem } from '../../src/system/load.js';
import { fixture, scratch } from './index.js';
import { stateAt } from './signals.js';

/** A reference body's path, quoted for YAML. */
const caseBody = (name) => JSON.stringify(fixture(`cases/bodies/${name}`));

export const OSCILLATOR = caseBody('oscillator.yaml');
export const BLOCK = caseBody('block.yaml');
export const MASS = caseBody('unit-mass.yaml');
export const meshed = (name) => `{file: ${caseBody(`${name}.ncf`)}, mesh: ${caseBody(`${name}-out.exo`)}}`;

const cache = new Map();

/** The system that a text describes, with the warnings that it gave as `warnings`. */
export async function systemOf(text, { files, ...options } = {}) {
  const folder = scratch({ 's.yaml': text, ...files });
  const warnings = [];
  const system = await loadSystem(join(folder, 's.yaml'), {
    cache,
    ...options,
    warn: (message) => warnings.push(message),
  });
  return { ...system, warnings };
}

export function denseRow({ indices, values }, size) {
  const row = Array(size).fill(0);
  for (const [k, index] of indices.entries()) row[index] = values[k];
  return row;
}

/** A YAML body of free unit masses at the positions, with ids from `firstId`, all in the nodeset `all`. */
export function cloudOf(positions, firstId = 1) {
  const ids = positions.map((_, k) => firstId + k);
  return JSON.stringify({
    M: ids.map(() => 1),
    K: ids.map(() => 0),
    cbmap: ids.map((id) => [id, 3]),
    nodes: Object.fromEntries(ids.map((id, k) => [id, positions[k]])),
    nodesets: { all: ids },
  });
}

/** Everything in a system that bears on its results, with its functions sampled. */
export function factsOf({ bodies, loads, boundaries, ties, elements, outputs, initial, solver }) {
  const times = [0.0001, 0.013, 0.21, 0.37];
  const states = (motion) => times.map((t) => stateAt(motion, t));
  return JSON.stringify({
    bodies: bodies.map(({ body: { M, K, cbmap }, ...placed }) => ({ ...placed, M, K, cbmap })),
    loads: loads.map(({ row, signal }) => [row, times.map((t) => signal.value(t, t))]),
    boundaries: boundaries.map(({ coordinates, motion }) => [coordinates, motion && states(motion)]),
    elements: elements.map(({ rows, separation, type, values }) => [rows, separation, type, values]),
    ties,
    outputs,
    initial,
    solver,
  });
}
