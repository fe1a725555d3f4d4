import { describe, expect, test } from 'vitest';
import { readAmplitudes, readList, readSettings } from '../../src/cli/flags/element-arguments.js';
import { findLaw } from '../../src/elements/library.js';
import { romsim, scratch } from '../support/index.js';

describe('romsim element', () => {
  test('lists the laws with their keys', () => {
    const { stdout, status } = romsim(['element']);
    expect(status).toBe(0);
    expect(stdout).toContain('{type: 9, params: [Fs, Kt, chi, beta]}');
    expect(stdout).toMatch(/tau +each term's relaxation time/);
  });

  test('says so when a path never closes a contact', () => {
    const { status, stderr } = romsim(['element', 'hertz', 'E=1e11', 'R=5e-3', '--path', '1e-5,1e-4']);
    expect(status).toBe(0);
    expect(stderr).toMatch(/the contact stays open.*negative u/);
  });

  test('drives a built-in law through cycles', () => {
    const { stdout } = romsim(['element', 'jenkins', 'k=10', 'mu=1/2', 'Fn=4', '--amplitude', '0.1,1', '--json']);
    const { force, dissipation } = JSON.parse(stdout);
    expect(force[1]).toBe(2);
    expect(dissipation).toEqual([0, expect.closeTo(6.4, 4)]);
  });

  test('drives a plug-in that imports romsim, in a folder where it is not installed', () => {
    const cwd = scratch({
      'package.json': '{"type": "commonjs"}',
      'cubic.ts': `import { KeyError, type LawPlugin } from 'romsim';
        export default { keys: { k: {} }, create({ k }) {
          if (k === 0) throw new KeyError('k', 'k cannot be zero.');
          return { force: ({ u }) => k * u ** 3 };
        } } satisfies LawPlugin;`,
    });
    const { stdout } = romsim(['element', 'cubic.ts', 'k=2', '--path', '-1,2', '--json'], { cwd });
    expect(JSON.parse(stdout).force).toEqual([-2, 16]);
    expect(romsim(['element', 'cubic.ts', 'k=0', '--path', '1'], { cwd })).toMatchObject({
      status: 2,
      stderr: 'k cannot be zero.\n',
    });
  });
});

describe('its arguments', () => {
  test('lists may have brackets and formulas', async () => {
    expect(await readList('--path', '[1, (2 + 4) / 2, -1e-3]')).toEqual([1, 3, -1e-3]);
    await expect(readList('--path', '1,,2')).rejects.toThrow('empty entry');
  });

  test('a range of amplitudes is in equal ratios', async () => {
    expect(await readAmplitudes('1e-3:1e-1:3')).toEqual([1e-3, 1e-2, 1e-1]);
    expect(await readAmplitudes('1:100')).toHaveLength(7);
    for (const text of ['0:1', '2:1', '1:2:1e9', '1:2:2.5', '-1'])
      await expect(readAmplitudes(text)).rejects.toThrow('--amplitude');
  });

  test('each key is read as it is declared', async () => {
    expect(await readSettings(findLaw('prony').keys, ['K=2^3', 'ki=1,2'])).toEqual({ K: 8, ki: [1, 2] });
    expect(await readSettings(findLaw('jenkins').keys, ['Fn=normal'])).toEqual({ Fn: 'normal' });
    await expect(readSettings({}, ['4000'])).rejects.toThrow('key=value');
  });
});
