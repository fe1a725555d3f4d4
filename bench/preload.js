// Times the preload of two free plates of 1,000 coordinates each, clamped through 300 frictional contact pairs.
// Run it after a build: node bench/preload.js
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const [ACROSS, ALONG, FACE] = [15, 22, 20];
const folder = mkdtempSync(join(tmpdir(), 'romsim-bench-'));
const id = (i, j) => 1 + i * ACROSS + j;

/** A grid of masses, each joined to its neighbours in x, y and z. */
function writePlate() {
  const nodes = {};
  const entries = new Map();
  const add = (r, c, k) => entries.set(`${r} ${c}`, (entries.get(`${r} ${c}`) ?? 0) + k);
  for (let i = 0; i < ALONG; i++) {
    for (let j = 0; j < ACROSS; j++) {
      nodes[id(i, j)] = [0.01 * i, 0.01 * j, 0];
      for (const other of [i > 0 && id(i - 1, j), j > 0 && id(i, j - 1)].filter(Boolean)) {
        for (const d of [1, 2, 3]) {
          const [r, c] = [id(i, j), other].map((node) => 3 * (node - 1) + d);
          for (const [row, column, sign] of [
            [r, r, 1],
            [c, c, 1],
            [r, c, -1],
          ])
            add(row, column, sign * 1e9);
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
    cbmap: ids.flatMap((node) => [1, 2, 3].map((d) => [node, d])),
    nodes,
    nodesets: { face: ids.slice(0, FACE * ACROSS), bolts: [id(4, 7), id(10, 7), id(16, 7)], end: [id(21, 7)] },
  };
  writeFileSync(join(folder, 'plate.yaml'), JSON.stringify(body));
}

function secondsToStart(preload) {
  const path = join(folder, 'plates.yaml');
  writeFileSync(
    path,
    `bodies: {lower: plate.yaml, upper: plate.yaml}
parameters: {share: ${Number(preload)}}
initial: {preload: ${preload}}
loads:
  - {at: lower/bolts, dir: z, type: step, amplitude: 5000 * share}
  - {at: upper/bolts, dir: z, type: step, amplitude: -5000 * share}
  - {at: lower/end, dir: x, type: step, amplitude: 3000 * share}
  - {at: upper/end, dir: x, type: step, amplitude: -3000 * share}
interfaces:
  - {master: lower/face, slave: upper/face, normal: [0, 0, 1], tangent: [1, 0, 0],
     elements: {normal: {type: penalty, k: 1e8}, plane: {type: jenkins, k: 5e7, mu: 0.4, Fn: normal}}}
outputs: [{at: upper/end, dir: x}]
solver: {end: 1e-9, method: imex4, output_res: 1e-9}`,
  );
  const start = performance.now();
  const words = [join(import.meta.dirname, '../dist/romsim.cjs'), 'run', path, '--force'];
  const { status, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return ((performance.now() - start) / 1000).toFixed(1);
}

try {
  writePlate();
  console.log(`To the first step: ${secondsToStart(false)} s unloaded, ${secondsToStart(true)} s preloaded.`);
} finally {
  rmSync(folder, { recursive: true });
}
