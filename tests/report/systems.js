import { join } from 'node:path';
import { readResponses } from '../../src/simulation/response/response.js';
import { runSystem } from '../../src/simulation/run.js';
import { loadSystem } from '../../src/system/load.js';
import { scratch } from '../support/index.js';

/** A unit mass on the x axis. JSON is YAML, and quotes any name. */
export function massSystem(system, { body = 'mass', nodeset = 'tip' } = {}) {
  const mass = { M: [1], K: [0], cbmap: [[1, 1]], nodes: { 1: [0, 0, 0] }, nodesets: { [nodeset]: [1] } };
  const text = JSON.stringify({ bodies: { [body]: 'mass.yaml' }, ...system }, null, 1);
  const folder = scratch({ 'mass.yaml': JSON.stringify(mass), 'system.yaml': text });
  return { folder, path: join(folder, 'system.yaml'), text };
}

/** The elements between the ground and a body, along x. */
export function grounded(slave, elements) {
  const frame = elements.normal ? { normal: [1, 0, 0], tangent: [0, 1, 0] } : { normal: [0, 0, 1], tangent: [1, 0, 0] };
  return { master: 'ground', slave, ...frame, record: true, elements };
}

/** Runs the system in its own folder, and gives the response. */
export async function run({ folder, path }) {
  await runSystem(await loadSystem(path), {});
  return readResponses(folder);
}
