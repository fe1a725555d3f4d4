import { readFileSync } from 'node:fs';
import { fixture } from './index.js';
import { MASS, systemOf } from './systems.js';

export const hertzOf = (omega) => omega / (2 * Math.PI);

/** A unit mass on a floor whose normal is z, with the given elements. */
export const onFloor = (elements, rest = '', options = {}) =>
  systemOf(
    `bodies: {m: ${MASS}}
interfaces: [{master: ground, slave: m/1, normal: [0, 0, 1], tangent: [1, 0, 0], record: true, elements: ${elements}}]
${rest}`,
    options,
  );

/** The text of a reference case, which can be loaded from any folder. */
export const caseText = (name) =>
  readFileSync(fixture(`cases/systems/${name}.yaml`), 'utf8').replace(/\.\.\/bodies\/[\w.-]+/g, (path) =>
    JSON.stringify(fixture(`cases/systems/${path}`)),
  );

/** patch-contact, with its bolt loads on from the start. */
export const clampedPatch = (preload = 'true') =>
  `${caseText('patch-contact').replace(/smooth-step, (amplitude: -?5000), duration: 2e-3/g, 'step, $1')}
initial: {preload: ${preload}}`;

/** How far any output strays from where it started, as a part of the largest output there. */
export function restlessness(samples) {
  const start = samples[0].displacement;
  const strays = samples.flatMap(({ displacement }) => [...displacement].map((x, k) => Math.abs(x - start[k])));
  return Math.max(...strays) / Math.max(...start.map(Math.abs));
}
