// What the benchmarks share: a timed run of the built command, and a folder to work in.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';

export const root = resolve(import.meta.dirname, '..');
export const cases = join(root, 'tests/fixtures/cases');
export const command = join(root, 'dist/romsim.cjs');

/** Node parses any extra certificates at start-up, which is no part of romsim's time. */
export const quickEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const PRINT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** The whole process's wall time in seconds and its output, and with `usage` its peak memory in MB and its CPU time. */
export function timed(words, { usage = false, env = {} } = {}) {
  const line = [...(usage ? ['--import', PRINT_USAGE] : []), command, ...words.map(String)];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, line, {
    encoding: 'utf8',
    env: { ...quickEnv, ...env },
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(stderr);
  if (!usage) return { seconds, stdout };
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1));
  return { seconds, stdout, megabytes: maxRSS / 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** A folder that is removed when the benchmark ends. */
export function workFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'romsim-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The exports of a module of TypeScript, given as its text, whose imports start from src/. */
export function fromSource(contents) {
  const outfile = join(workFolder(), 'bundle.cjs');
  const stdin = { contents, resolveDir: join(root, 'src') };
  buildSync({ stdin, outfile, bundle: true, platform: 'node', external: ['h5wasm'], logLevel: 'error' });
  return createRequire(import.meta.url)(outfile);
}
