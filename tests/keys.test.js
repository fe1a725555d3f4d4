import { describe, expect, test } from 'vitest';
import { KeyError } from '../src/errors.js';
import { checkKeys } from '../src/keys.js';

const specs = {
  Fs: { description: 'slip force', above: 0 },
  form: { description: 'form', integer: true, min: 1, max: 3, default: 1 },
  Fn: { description: 'normal force', words: ['normal'], optional: true },
  times: { description: 'times', kind: 'numbers', above: 0, optional: true },
  shape: { description: 'shape', kind: 'text', words: ['round', 'flat'], optional: true },
};

describe('checkKeys', () => {
  test('fills in defaults, and takes keys and words in any letter case', () => {
    expect(checkKeys(specs, { fs: 2, FN: 'Normal', times: 3 })).toEqual({ Fs: 2, form: 1, Fn: 'normal', times: [3] });
  });

  test('does not guess between keys that differ only in case', () => {
    const twins = { ab: { description: '', default: 0 }, AB: { description: '', default: 0 } };
    expect(checkKeys(twins, { AB: 1 })).toEqual({ ab: 0, AB: 1 });
    expect(() => checkKeys(twins, { Ab: 1 })).toThrow('unknown key "Ab"');
  });

  test.each([
    [{}, 'Fs', '"Fs" is missing (slip force). Give a number above 0.'],
    [{ fs: 0 }, 'fs', 'must be a number above 0, not 0'],
    [{ Fs: Infinity }, 'Fs', 'not Infinity'],
    [{ Fs: Number.NaN }, 'Fs', 'not NaN'],
    [{ Fs: null }, 'Fs', 'not empty'],
    [{ Fs: [1] }, 'Fs', 'not a list'],
    [{ Fs: 1, fs: 1 }, 'fs', 'given twice'],
    [{ Fs: 1, form: 1.5 }, 'form', 'a whole number of at least 1 and at most 3, not 1.5'],
    [{ Fs: 1, from: 2 }, 'from', 'Did you mean "form"?'],
    [{ Fs: 1, constructor: 2 }, 'constructor', 'unknown key'],
    [{ Fs: 1, Fn: 'tangent' }, 'Fn', 'a number, or "normal", not "tangent"'],
    [{ Fs: 1, times: [1, -2] }, 'times', 'entry 2 is -2'],
    [{ Fs: 1, shape: 3 }, 'shape', 'one of round, flat'],
  ])('refuses %j', (values, key, words) => {
    const refusal = expect.objectContaining({ key, message: expect.stringContaining(words) });
    expect(() => checkKeys(specs, values)).toThrow(KeyError);
    expect(() => checkKeys(specs, values)).toThrow(refusal);
  });
});
