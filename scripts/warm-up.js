// Runs the examples briefly, each kind of method once, and keeps the bytecode that they needed.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { keepBytecode, loadBundle } from '../dist/loader.cjs';

const RUNS = [
  ['systems/lap-joint.yaml', '--end', '2e-3'],
  ['systems/lap-joint.yaml', '--end', '1e-4', '--method', 'imex4'],
  ['tests/fixtures/cases/systems/base-shock.yaml', '--end', '2e-3'],
];

const { runProgram } = await loadBundle().program();
const out = mkdtempSync(join(tmpdir(), 'romsim-'));
for (const words of RUNS) await runProgram(['run', ...words, '--out', out, '--force'], '');
rmSync(out, { recursive: true });
keepBytecode();
