import { describe, expect, it } from 'vitest';
import { KeyError } from '../../src/errors.js';
import { parseYaml } from '../../src/formats/yaml.js';

const parse = (text) => parseYaml(text, 'f.yaml');
const value = (text) => parse(text).peek('a');

describe('located YAML', () => {
  it('reads numbers as Fortran and people write them, and guesses at nothing else', () => {
    expect(value('a: [1.0D+06, 1e3, .5, +2., 010]').numbers()).toEqual([1e6, 1000, 0.5, 2, 10]);
    expect(value('a: no').text()).toBe('no');
    expect(() => value('a: .inf').number()).toThrow('f.yaml:1:4: a must be a finite number');
  });

  it('matches keys and words in any letter case, unless case tells two apart', () => {
    expect(value('A: Smooth_Sine').word(['sine', 'smooth-sine'])).toBe('smooth-sine');
    expect(parse('{s: 1, S: 2}').fields(['s', 'S']).get('S').number()).toBe(2);
    expect(() => parse('{tol: 1, TOL: 2}').fields(['tol'])).toThrow('1:10: "tol" is given twice');
  });

  it('names the place of an unknown, missing or repeated key', () => {
    expect(() => value('a:\n  tipe: 1').fields(['type'])).toThrow(
      'f.yaml:2:3: unknown key "tipe" in a. Did you mean "type"?',
    );
    expect(() => value('a: {}').fields(['k']).require('k')).toThrow('f.yaml:1:4: a needs the key "k"');
    expect(() => parse('a: 1\nb: 2\na: 3')).toThrow('f.yaml:3:1: "a" is given twice, here and at f.yaml:1:1');
  });

  it("gives a KeyError its key's place", async () => {
    const fail = () => Promise.reject(new KeyError('k', 'k is too small.'));
    await expect(value('a: {c: 1, k: 2}').blame(fail)).rejects.toThrow('f.yaml:1:14: k is too small.');
  });

  it('resolves aliases and merge keys, with own keys first', () => {
    const merged = value('x: &x {k: 1, c: 2}\ny: &y {k: 5, L: 3}\na: {<<: [*x, *y], c: 4}');
    expect(Object.fromEntries(merged.entries().map(([k, v]) => [k.text(), v.number()]))).toEqual({ k: 1, c: 4, L: 3 });
  });

  it.each(['a: 1,5', 'a: "1,000.5"', 'a: {k: 1,5}', 'a: {k: 2,5e8, c: 0}'])(
    'refuses the decimal comma in %s',
    (text) => {
      expect(() => value(text).number()).toThrow('has a comma in it');
    },
  );

  it.each(['[0,5, 1]', '[1, -9,81]', '[0,02]', '[1,5e3, 2,5e3]'])('refuses the doubtful list %s', (list) => {
    expect(() => value(`a: ${list}`).numbers()).toThrow('has a comma in it');
  });

  it('takes tight commas where they can only separate', () => {
    expect(value('a: [1,2,3]').numbers()).toEqual([1, 2, 3]);
    expect(value('a: [0.5,1.5, 2]').numbers()).toEqual([0.5, 1.5, 2]);
    expect(value('a: [0,0, 1]').numbers(3)).toEqual([0, 0, 1]);
  });

  it('takes tabs for indentation unless their width matters', () => {
    const [entry] = value('a:\n\t- b: 1\n\t\tc: x\n').items();
    expect(entry.peek('c').where).toBe('f.yaml:3:6');
    expect(() => parse('a:\n  b:\n\tc: 1\n')).toThrow('f.yaml:3:1: tabs and spaces are mixed');
  });

  it('refuses what is too deep, too large or endless', () => {
    const levels = Array.from({ length: 9 }, (_, k) => `a${k + 1}: &a${k + 1} [${Array(9).fill(`*a${k}`)}]`);
    expect(() => parse(['a0: &a0 1', ...levels].join('\n'))).toThrow('with its aliases written out');
    expect(() => parse('a: &a [*a]')).toThrow('no anchor &a is complete');
    for (const depth of [50, 20000])
      expect(() => parse('['.repeat(depth) + ']'.repeat(depth))).toThrow('nested at most');
    expect(() => parse('#'.repeat(5e6))).toThrow('at most 4000000 characters');
  });
});
