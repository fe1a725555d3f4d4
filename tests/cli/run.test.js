import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { killAtRandom } from '../../bench/kills.js';
import { readResponses } from '../../src/simulation/response/response.js';
import { command, quickEnv, romsim, seededRandom } from '../support/index.js';
import { JOINTED, workspace } from '../support/runs.js';

test('run takes flags and says what came out, and inspect reads it back', () => {
  const { folder } = workspace(JOINTED, { 'systems/joint.yaml': JOINTED.replace('oscillator', '../oscillator') });
  const flags = ['--end', '0.6', '--output-res', '0.01', '--set', 'push=2', '--set', 'Fs=1', '--check'];
  const ran = romsim(['SerialExecuter', 'systems/joint.yaml', ...flags], { cwd: folder });
  expect([ran.status, ran.stderr]).toEqual([0, '']);
  expect(ran.stdout).toMatch(
    /61 samples.*chosen by auto.*o@2 x.*residual.*Estimated error.*responses.joint-1-resp.nc/s,
  );

  const inspected = JSON.parse(romsim(['inspect', 'responses', '--json'], { cwd: folder }).stdout);
  expect(inspected).toMatchObject({ kind: 'response', segment: 2, samples: 61, parameters: { push: 2, Fs: 1 } });
  expect(inspected.ledger.residual).toBeLessThan(0.005);
});

test('Ctrl-C saves the state reached, and says how to go on', async () => {
  const { folder, path, segment, names } = workspace(JOINTED);
  const flags = ['--end', '1e6', '--segment', '20', '--output_res', '1', '--json'];
  const child = spawn(process.execPath, [command, 'run', path, '--out', join(folder, 'out'), ...flags], {
    env: quickEnv,
  });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (printed[name] += text));
  const closed = new Promise((done) => child.on('close', done));
  try {
    await vi.waitUntil(() => existsSync(segment('out', 1)), { timeout: 100_000, interval: 10 });
  } finally {
    child.kill('SIGINT');
  }
  expect(await closed).toBe(1);
  expect(printed.stderr).toMatch(/was stopped at t = .*--resume/s);
  const { status, time } = JSON.parse(printed.stdout);
  expect([status, time]).toEqual(['stopped', (await readResponses(join(folder, 'out'))).checkpoint.time]);
  expect(names('out').filter((name) => name.startsWith('.'))).toEqual([]);
});

test('random kills lose nothing', async () => {
  const { kills, runsFinished } = await killAtRandom([workspace(JOINTED).path, '--end', '9'], 3, seededRandom(3));
  expect(kills).toBe(3);
  expect(runsFinished).toBeGreaterThan(0);
});
