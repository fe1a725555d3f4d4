// node bench/preload.js
// Times the preload of two free plates of 990 coordinates each, clamped through 300 frictional contact pairs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timed, workFolder } from './measure.js';
import { clampedPlates, writePlate } from './plates.js';

const folder = workFolder();
writePlate(folder, 22, 300);
const [loose, preloaded] = [false, true].map((preload) => {
  const path = join(folder, 'plates.yaml');
  const text = clampedPlates('type: step', 'plane: {type: jenkins, k: 5e7, mu: 0.4, Fn: normal}');
  writeFileSync(path, `${text}initial: {preload: ${preload}}\nsolver: {end: 1e-9, output_res: 1e-9}`);
  return timed(['run', path, '--force']).seconds.toFixed(1);
});
console.log(`To the first step: ${loose} s as it is, ${preloaded} s preloaded.`);
