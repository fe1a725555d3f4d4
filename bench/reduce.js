// Times `romsim reduce` on solid meshes of about 20,000 coordinates. It needs a build, and CalculiX's ccx.
// Usage: node bench/reduce.js [model ...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { blockDeck } from './solid-block.js';

const MODELS = {
  bar: { cells: [136, 6, 6], size: [1.36, 0.06, 0.06], boundary: 'LEFT,RIGHT' },
  plate: { cells: [47, 46, 2], size: [0.47, 0.46, 0.02], boundary: 'LEFT,RIGHT' },
  cube: { cells: [18, 18, 18], size: [0.18, 0.18, 0.18], boundary: 'LEFT' },
  'cube-two-faces': { cells: [18, 18, 18], size: [0.18, 0.18, 0.18], boundary: 'LEFT,RIGHT' },
};

const command = resolve(import.meta.dirname, '../dist/romsim.cjs');
const REPORT_USAGE =
  "process.on('exit', () => require('fs').writeFileSync('usage.json', JSON.stringify(process.resourceUsage())));";

console.log('| Model | Coordinates | On the boundary | CPU, s | Memory, MB |\n|---|---|---|---|---|');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MODELS)) {
  const cwd = mkdtempSync(join(tmpdir(), 'romsim-bench-'));
  try {
    writeFileSync(join(cwd, 'job.inp'), blockDeck(MODELS[name]));
    writeFileSync(join(cwd, 'usage.cjs'), REPORT_USAGE);
    execFileSync('ccx', ['job'], { cwd });
    const words = [
      'reduce',
      'job.sti',
      '--boundary',
      MODELS[name].boundary,
      '--outputs',
      'MIDDLE',
      '--modes',
      '30',
      '--json',
    ];
    const { fullCoordinates, boundaryCoordinates } = JSON.parse(
      execFileSync(process.execPath, ['-r', './usage.cjs', command, ...words], { cwd }),
    );
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(join(cwd, 'usage.json')));
    const seconds = ((userCPUTime + systemCPUTime) / 1e6).toFixed(1);
    console.log(
      `| ${name} | ${fullCoordinates} | ${boundaryCoordinates} | ${seconds} | ${Math.round(maxRSS / 1024)} |`,
    );
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
