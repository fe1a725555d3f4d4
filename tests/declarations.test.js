import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { quickEnv, root, scratch } from './support/index.js';

test("the library's declarations are whole, and need no other package", () => {
  const cwd = scratch({ 'package.json': '{ "type": "module" }' });
  cpSync(join(root, 'dist/types'), cwd, { recursive: true });
  const tsc = [
    join(root, 'node_modules/typescript/bin/tsc'),
    'index.d.ts',
    '--strict',
    '--noEmit',
    '--skipDefaultLibCheck',
  ];
  const flags = ['--target', 'es2022', '--module', 'nodenext'];
  const checked = spawnSync(process.execPath, [...tsc, ...flags], { cwd, env: quickEnv, encoding: 'utf8' });
  expect(checked).toMatchObject({ status: 0, stdout: '' });
});
