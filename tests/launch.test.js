import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { command, quickEnv, root } from './support/index.js';

test('a reader that leaves early, as `head` does, is no error', async () => {
  const child = spawn(process.execPath, [command, 'element'], { env: quickEnv });
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([status, stderr]).toEqual([0, '']);
});

test('the kept bytecode is read only by the version of Node that made it', () => {
  const filesRead = (version) => {
    const script = `Object.defineProperty(process, 'version', { value: '${version}' });
      const fs = require('node:fs'), { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => (console.log(path), readFileSync(path, ...rest));
      require('./dist/loader.cjs').loadBundle();`;
    return spawnSync(process.execPath, ['-e', script], { cwd: root, env: quickEnv, encoding: 'utf8' }).stdout;
  };
  expect(filesRead(process.version)).toMatch(/\.cache\n.*bundle\.js\n$/);
  const other = filesRead('v20.0.0');
  expect([other.includes('bundle.js'), /bundle.*\.cache/.test(other)]).toEqual([true, false]);
});
