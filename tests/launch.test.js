import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { command, quickEnv } from './support/index.js';

test('a reader that leaves early, as `head` does, is no error', async () => {
  const child = spawn(process.execPath, [command, 'element'], { env: quickEnv });
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([status, stderr]).toEqual([0, '']);
});
