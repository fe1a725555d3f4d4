// node bench/scale.js [size|length]
// How time and memory grow with the coordinates, the contact pairs, and the length of a run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cases, timed, workFolder } from './measure.js';
import { clampedPlates, writePlate } from './plates.js';

const folder = workFolder();
const IWAN = '{type: iwan, Fs: 400, Kt: 5e7, chi: -0.5, beta: 0.5}';

/** Pairs of the plates' length in nodes, and their contact pairs. */
const SIZES = [
  [3, 40],
  [6, 40],
  [11, 40],
  [23, 40],
  [23, 75],
  [23, 150],
  [23, 300],
];

function bySize() {
  console.log('coordinates  pairs  to the first step, s  steps  ms a step  peak MB');
  for (const [along, pairs] of SIZES) {
    writePlate(folder, along, pairs);
    const path = join(folder, 'plates.yaml');
    writeFileSync(path, clampedPlates('type: smooth-step, duration: 2e-4', `tangent1: ${IWAN}, tangent2: ${IWAN}`));
    const run = (end) =>
      timed(['run', path, '--end', end, '--output_res', 1e-5, '--method', 'imex4', '--force', '--json'], {
        usage: true,
      });
    const [start, whole] = [run(1e-12), run(5e-3)];
    const { steps } = JSON.parse(whole.stdout).counters;
    const figures = [
      90 * along,
      pairs,
      start.seconds.toFixed(1),
      steps,
      ((1000 * (whole.seconds - start.seconds)) / steps).toFixed(1),
      whole.megabytes.toFixed(0),
    ];
    console.log(figures.map((figure, k) => String(figure).padStart([11, 5, 20, 5, 9, 7][k])).join('  '));
  }
}

function byLength() {
  for (const end of [4, 40]) {
    const words = [
      'run',
      join(cases, 'systems/tip-impact.yaml'),
      '--end',
      end,
      '--segment',
      1,
      '--out',
      folder,
      '--force',
    ];
    const { seconds, megabytes } = timed(words, { usage: true });
    console.log(`tip-impact to ${end} s, in segments of 1 s: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  }
}

if (process.argv[2] !== 'length') bySize();
if (process.argv[2] !== 'size') byLength();
