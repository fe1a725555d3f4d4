import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Lock } from '../../src/simulation/lock.js';
import { scratch } from '../support/index.js';

/** The path of a lock like one of this process's, but for the given fields. */
async function leftLock(fields) {
  const path = join(scratch(), '.lock');
  const lock = await Lock.acquire(path);
  const holder = JSON.parse(readFileSync(path, 'utf8'));
  lock.release();
  writeFileSync(path, JSON.stringify({ ...holder, ...fields }));
  return path;
}

async function expectTakenOver(path, options) {
  const lock = await Lock.acquire(path, options);
  expect(lock.held).toBe(true);
  lock.release();
  expect(existsSync(path)).toBe(false);
}

test('a living process keeps its lock', async () => {
  expect(await Lock.acquire(await leftLock({}))).toMatchObject({ pid: process.pid });
});

test('the lock of a process that has ended is taken over', async () => {
  await expectTakenOver(await leftLock({ pid: spawnSync('true').pid }));
});

test('so is one whose process id has been used again', async () => {
  await expectTakenOver(await leftLock({ birth: 'earlier' }));
});

test('so is one that was never filled in', async () => {
  await expectTakenOver(join(scratch({ '.lock': '' }), '.lock'));
});

test("another host's lock is taken over once it has been silent", async () => {
  const waits = [];
  await expectTakenOver(await leftLock({ host: 'node7' }), { silence: 200, onWait: ({ host }) => waits.push(host) });
  expect(waits).toEqual(['node7']);
});

test("another host's lock stays while it is touched", async () => {
  const path = await leftLock({ host: 'node7' });
  const heartbeat = setInterval(() => utimesSync(path, new Date(), new Date()), 20);
  onTestFinished(() => clearInterval(heartbeat));
  expect(await Lock.acquire(path)).toMatchObject({ host: 'node7' });
});
