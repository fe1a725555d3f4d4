import { join } from 'node:path';
import { expect, test } from 'vitest';
import { kindOf } from '../../src/cli/file-kind.js';
import { fixture, scratch } from '../support/index.js';
import { JOINTED, OSCILLATOR_YAML } from '../support/runs.js';

test.each([
  ['cases/bodies/cantilever.ncf', 'body'],
  ['formats/body-1.nc', 'body'],
  ['formats/system-1.nc', 'system'],
  ['formats/version-1-resp.nc', 'response'],
  ['formats', 'response'],
])('%s is a %s', async (name, kind) => expect(await kindOf(fixture(name))).toBe(kind));

test('YAML is told by its keys, whatever its name, style or encoding', async () => {
  const folder = scratch({
    a: `# For systems with {bodies: two}.\n${OSCILLATOR_YAML}`,
    b: Buffer.from(`\ufeff${JOINTED}`, 'utf16le'),
    c: '{"gravity": [0, 0, -1], "bodies": {"o": "a"}}',
  });
  expect(await Promise.all(['a', 'b', 'c'].map((name) => kindOf(join(folder, name))))).toEqual([
    'body',
    'system',
    'system',
  ]);
});
