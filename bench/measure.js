// What the benchmarks share: a timed run of the built command, and a folder to work in.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '..');
export const cases = join(root, 'tests/fixtures/cases');

const PRINT_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

/**
 * The whole process's wall time in seconds and its output, and with `memory` its peak in MB. Node's parsing of extra
 * certificates, where the machine has it set, is left out.
 */
export function timed(words, { memory = false, env = {} } = {}) {
  const command = [...(memory ? ['--import', PRINT_PEAK] : []), join(root, 'dist/romsim.cjs'), ...words.map(String)];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(stderr);
  return { seconds, stdout, megabytes: stderr.trim().split('\n').at(-1) / 1024 };
}

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** A folder that is removed when the benchmark ends. */
export function workFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'romsim-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
