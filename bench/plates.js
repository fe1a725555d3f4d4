// A model of any size: two spring lattices, pressed together.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ACROSS = 15;

/** Writes plate.yaml: a grid of masses, 15 by `along`, each joined to its neighbours in x, y and z. */
export function writePlate(folder, along, pairs) {
  const id = (i, j) => 1 + i * ACROSS + j;
  const nodes = {};
  const entries = new Map();
  const add = (r, c, k) => entries.set(`${r} ${c}`, (entries.get(`${r} ${c}`) ?? 0) + k);
  for (let i = 0; i < along; i++) {
    for (let j = 0; j < ACROSS; j++) {
      nodes[id(i, j)] = [0.01 * i, 0.01 * j, 0];
      for (const other of [i > 0 && id(i - 1, j), j > 0 && id(i, j - 1)].filter(Boolean)) {
        for (const direction of [1, 2, 3]) {
          const [r, c] = [id(i, j), other].map((node) => 3 * (node - 1) + direction);
          add(r, r, 1e9);
          add(c, c, 1e9);
          add(r, c, -1e9);
        }
      }
    }
  }
  const ids = Object.keys(nodes).map(Number);
  const size = 3 * ids.length;
  const lines = [...entries].map(([place, k]) => `${place} ${k}`);
  const header = `%%MatrixMarket matrix coordinate real symmetric\n${size} ${size} ${lines.length}`;
  writeFileSync(join(folder, 'K.mtx'), `${header}\n${lines.join('\n')}\n`);
  const body = {
    M: Array.from({ length: size }, (_, k) => 0.01 + 0.001 * Math.sin(k)),
    K: 'K.mtx',
    cbmap: ids.flatMap((node) => [1, 2, 3].map((direction) => [node, direction])),
    nodes,
    nodesets: {
      face: ids.slice(0, pairs),
      bolts: [0.2, 0.5, 0.8].map((part) => Math.ceil(part * pairs)),
      end: [ids.at(-8)],
    },
  };
  writeFileSync(join(folder, 'plate.yaml'), JSON.stringify(body));
}

/** The system of two such plates, with bolt loads and a shear load of the given signal, such as "type: step". */
export const clampedPlates = (signal, tangents) => `
bodies: {lower: plate.yaml, upper: plate.yaml}
damping: {type: proportional, alpha: 0, beta: 2e-7}
loads:
  - {at: lower/bolts, dir: z, amplitude: 5000, ${signal}}
  - {at: upper/bolts, dir: z, amplitude: -5000, ${signal}}
  - {at: lower/end, dir: x, amplitude: 3000, ${signal}}
  - {at: upper/end, dir: x, amplitude: -3000, ${signal}}
interfaces:
  - {master: lower/face, slave: upper/face, normal: [0, 0, 1], tangent: [1, 0, 0],
     elements: {normal: {type: penalty, k: 1e8}, ${tangents}}}
outputs: [{at: upper/end, dir: [x, z]}]
`;
