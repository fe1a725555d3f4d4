// Times `romsim reduce` on solid meshes of about 20,000 coordinates. It needs a build, and CalculiX's ccx.
// Usage: node bench/reduce.js [model ...]

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timed, workFolder } from './measure.js';
import { blockDeck } from './solid-block.js';

const MODELS = {
  bar: { cells: [136, 6, 6], size: [1.36, 0.06, 0.06], boundary: 'LEFT,RIGHT' },
  plate: { cells: [47, 46, 2], size: [0.47, 0.46, 0.02], boundary: 'LEFT,RIGHT' },
  cube: { cells: [18, 18, 18], size: [0.18, 0.18, 0.18], boundary: 'LEFT' },
  'cube-two-faces': { cells: [18, 18, 18], size: [0.18, 0.18, 0.18], boundary: 'LEFT,RIGHT' },
};

console.log('| Model | Coordinates | On the boundary | CPU, s | Memory, MB |\n|---|---|---|---|---|');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MODELS)) {
  const cwd = workFolder();
  writeFileSync(join(cwd, 'job.inp'), blockDeck(MODELS[name]));
  execFileSync('ccx', ['job'], { cwd });
  const choices = ['--boundary', MODELS[name].boundary, '--outputs', 'MIDDLE', '--modes', 30];
  const { stdout, cpuSeconds, megabytes } = timed(['reduce', join(cwd, 'job.sti'), ...choices, '--json'], {
    usage: true,
  });
  const { fullCoordinates, boundaryCoordinates } = JSON.parse(stdout);
  console.log(
    `| ${name} | ${fullCoordinates} | ${boundaryCoordinates} | ${cpuSeconds.toFixed(1)} | ${Math.round(megabytes)} |`,
  );
}
