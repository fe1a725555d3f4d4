// node bench/kills.js [KILLS] [SYSTEM] [RUN FLAGS…]
// Kills a run at random instants, resuming it each time. After every kill, each file must be the uninterrupted run's.

import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cases, command, quickEnv } from './measure.js';

/** Resolves to the exit status, or to null if the run was killed. */
function run(words, killAfter) {
  const child = spawn(process.execPath, [command, 'run', ...words], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: quickEnv,
  });
  const timer = killAfter === undefined ? undefined : setTimeout(() => child.kill('SIGKILL'), killAfter);
  return new Promise((done) => child.on('exit', done)).finally(() => clearTimeout(timer));
}

function compare(folder, reference, finished) {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  // Until a run ends by itself, a hidden lock or partial file may be left.
  for (const name of finished ? new Set([...names, ...readdirSync(reference)]) : names.filter((n) => n[0] !== '.')) {
    const [found, wanted] = [folder, reference].map((place) => readFileSync(join(place, name)));
    if (!found.equals(wanted)) throw new Error(`${name} differs from the uninterrupted run's`);
  }
  return names;
}

/** Throws if anything is lost. `random` gives numbers in [0, 1). */
export async function killAtRandom(words, kills, random = Math.random) {
  const folder = mkdtempSync(join(tmpdir(), 'romsim-kills-'));
  const [reference, out] = [join(folder, 'reference'), join(folder, 'out')];
  const counts = { kills: 0, whileLocked: 0, whileWriting: 0, runsFinished: 0 };
  let milliseconds;
  async function resume(killAfter) {
    const [fresh, began] = [!existsSync(out), performance.now()];
    const status = await run([...words, '--out', out, '--resume'], killAfter);
    // A whole run beat its kill, so the machine has become faster than when the first was timed.
    if (status === 0 && fresh) milliseconds = performance.now() - began;
    if (status) throw new Error(`--resume exited with ${status}`);
    const left = compare(out, reference, status === 0);
    if (status === 0) rmSync(out, { recursive: true });
    counts[status === 0 ? 'runsFinished' : 'kills']++;
    if (left.some((name) => name.endsWith('.lock'))) counts.whileLocked++;
    if (left.some((name) => name.endsWith('.partial'))) counts.whileWriting++;
  }
  try {
    const began = performance.now();
    if ((await run([...words, '--out', reference])) !== 0) throw new Error('the uninterrupted run failed');
    milliseconds = performance.now() - began;
    while (counts.kills < kills) await resume((0.1 + 0.7 * random()) * milliseconds);
    await resume();
    return counts;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [kills = 100, ...words] = process.argv.slice(2);
  const sevenJoints = [join(cases, 'systems/all-joints.yaml'), '--segment', '0.003'];
  console.log('Nothing was lost:', await killAtRandom(words.length > 0 ? words : sevenJoints, Number(kills)));
}
