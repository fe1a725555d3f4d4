import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const root = resolve(import.meta.dirname, '../..');
export const command = join(root, 'dist/romsim.cjs');

/** Other people's files, which are not ours to ship. Their tests skip where the folder is absent. */
export const publicFile = (name) => resolve(root, '../shared/public', name);
export const hasPublicFiles = existsSync(publicFile('.'));

export const fixture = (name) => join(root, 'tests/fixtures', name);

/** Node parses any extra certificates at start-up, which takes longer than most of these runs. */
export const quickEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs the built command, and returns its status, stdout and stderr. */
export function romsim(words, options = {}) {
  const settings = { encoding: 'utf8', env: quickEnv, maxBuffer: 1 << 28, ...options };
  return spawnSync(process.execPath, [command, ...words.map(String)], settings);
}

/** A folder that holds the given files until the present test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'romsim-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const hasProgram = (name) => spawnSync('which', [name]).status === 0;

const pythons = new Map();

/** The first Python that has the module, or undefined. */
export function pythonWith(module) {
  const script = `import importlib.util, sys; sys.exit(not importlib.util.find_spec("${module}"))`;
  const hasModule = (python) => spawnSync(python, ['-c', script]).status === 0;
  if (!pythons.has(module)) pythons.set(module, ['/usr/bin/python3', 'python3'].find(hasModule));
  return pythons.get(module);
}

/** Seeded uniform numbers in [0, 1), from a 32-bit linear congruential generator. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 2654435761) >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
