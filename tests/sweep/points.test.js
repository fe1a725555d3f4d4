import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { makePoints } from '../../src/sweep/points.js';
import { parsePoints } from '../../src/sweep/points-file.js';
import { normalQuantile, percentile, rankCorrelation } from '../../src/sweep/statistics.js';
import { fuzz } from '../support/fuzz.js';

const points = (vary, design, table) => makePoints({ vary, ...design }, table, () => {});
const values = (text, design) => points([text], design).rows.flat();

describe('a grid', () => {
  it('runs its last parameter fastest, and the rows of a table slowest', () => {
    const { names, rows } = points(['b=1,2', 'c=5:6:2'], {}, { names: ['a'], rows: [[7], [8]] });
    expect(names).toEqual(['a', 'b', 'c']);
    expect(rows.map((row) => row.join(''))).toEqual(['715', '716', '725', '726', '815', '816', '825', '826']);
  });

  it.each([
    ['chi=-0.8:-0.2:7', [-0.8, -0.7, -0.6, -0.5, -0.4, -0.3, -0.2]],
    ['x=-0.3:0.1:5', [-0.3, -0.2, -0.1, 0, 0.1]],
    ['k=1e6:1e9:4:log', [1e6, 1e7, 1e8, 1e9]],
    [' k = [0, 3:1:3, 1.0D+02] ', [0, 3, 2, 1, 100]],
  ])('reads %s as a person would type its values', (text, wanted) => {
    expect(values(text)).toEqual(wanted);
  });

  it("warns of a range that looks like MATLAB's", () => {
    const warnings = [];
    makePoints({ vary: ['Fs=1000:500:4000', 'k=1:2:3'] }, undefined, (message) => warnings.push(message));
    expect(warnings).toEqual([expect.stringContaining('4000 values from 1000 to 500')]);
  });

  it.each([
    [[], {}, /Nothing is varied/],
    [['Fs'], {}, /write NAME=VALUES/],
    [['Fs=1,,2'], {}, /a value is missing/],
    [['Fs=1,two'], {}, /--vary Fs=1,two: "two" is not a finite number/],
    [['Fs=1:2'], {}, /FIRST:LAST:COUNT/],
    [['Fs=0:0.1:1'], {}, /has no step/],
    [['Fs=0:1:3:log'], {}, /one sign/],
    [['Fs=0:1:1e12'], {}, /the limit is 100000/],
    [['a=0:1:1000', 'b=0:1:1000'], {}, /1000 × 1000 = 1000000 points/],
    [['a=1', 'a=2'], {}, /a is varied twice/],
    [['a=normal(1,2)'], {}, /--samples/],
    [['a=1,2'], { seed: 3 }, /need a distribution/],
    [['a=unifrom(1,2)'], { samples: 3 }, /Did you mean "uniform"/],
    [['a=normal(1,0)'], { samples: 3 }, /above zero/],
    [['a=normal(sd=1,mean=5)'], { samples: 3 }, /normal\(mean=…,sd=…\)/],
    [['a=lognormal(4000,0.2)'], { samples: 3 }, /median=/],
  ])('refuses %j %j', (vary, design, message) => {
    expect(() => points(vary, design)).toThrow(message);
    expect(() => points(vary, design)).toThrow(InputError);
  });
});

describe('a Latin hypercube', () => {
  it('puts one point in each slice of each parameter, independently', () => {
    const { rows } = points(['a=uniform(0,500)', 'b=uniform:0:500'], { samples: 500, seed: 4 });
    const [a, b] = [0, 1].map((k) => Float64Array.from(rows, (row) => row[k]));
    for (const column of [a, b]) expect([...column.map(Math.floor).sort()]).toEqual([...rows.keys()]);
    expect(Math.abs(rankCorrelation(a, b))).toBeLessThan(3 / Math.sqrt(500));
  });

  it("draws from its seed and each parameter's name alone", () => {
    // From the same recipe, in Python with hashlib.shake_256.
    const wanted = [0.572531759079235, 0.795873950507181, 0.0966207000504558];
    expect(values('a=uniform(0,1)', { samples: 3, seed: 1 })).toEqual(wanted);
    expect(points(['b=normal(0,1)', 'a=uniform(0,1)'], { samples: 3, seed: 1 }).rows.map(([, a]) => a)).toEqual(wanted);
    expect(values('a=uniform(0,1)', { samples: 3, seed: 2 })).not.toEqual(wanted);
  });

  const spread = Math.sqrt(Math.expm1(0.09));
  it.each([
    ['normal(4000,400)', 4000, 400],
    ['log-normal(1,0.3)', Math.exp(1.045), Math.exp(1.045) * spread],
    ['lognormal(median=50,sigma=0.3)', 50 * Math.exp(0.045), 50 * Math.exp(0.045) * spread],
    ['lognormal(mean=4000,sd=800)', 4000, 800],
  ])('gives %s its mean and deviation', (text, mean, deviation) => {
    const drawn = values(`a=${text}`, { samples: 4000 });
    const average = (term) => drawn.reduce((sum, x) => sum + term(x), 0) / drawn.length;
    expect(average((x) => x) / mean).toBeCloseTo(1, 3);
    expect(Math.sqrt(average((x) => (x - mean) ** 2)) / deviation).toBeCloseTo(1, 2);
  });
});

describe('statistics', () => {
  it("agree with SciPy's", () => {
    expect(normalQuantile(0.5)).toBe(0);
    expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 13);
    expect(normalQuantile(1e-6)).toBeCloseTo(-4.753424308822899, 9);
    expect(percentile([1, 2, 4, 8], 0.9)).toBeCloseTo(6.8, 12);
    const correlation = rankCorrelation(Float64Array.of(1, 2, 3, 4, 5), Float64Array.of(5, 6, 7, 8, 7));
    expect(correlation).toBeCloseTo(0.8207826816681233, 12);
  });
});

describe('a file of points', () => {
  const read = (text) => parsePoints(text, 'p.csv', ['Fs', 'chi', 'beta']);

  it.each([
    'Fs,chi\n1000,-0.5\n2000,-0.25\n',
    'Joint study;\n\nFs;chi\nN;-\n1000;-0,5\n;\n2000;-0,25',
    ',Fs,chi\n0,1000,-0.5\n1,2000,-0.25\n',
    '# Fs chi\n1.0e+03 -5.0e-01\n2.0e+03 -2.5e-01\n',
    '"Fs (N)","chi",note\n1000,-0.5,loose\n2000,-0.25,tight\n',
  ])('is read from %j', (text) => {
    expect(read(text)).toEqual({
      names: ['Fs', 'chi'],
      rows: [
        [1000, -0.5],
        [2000, -0.25],
      ],
    });
  });

  it.each([
    ['1000,-0.5\n', /p.csv:1: each column needs a heading/],
    ['Fs,chi\n1000,-0.5\n2000,\n', /p.csv:3/],
    ['Fs,chi,beta\n1000,-0.5,unknown\n', /p.csv:2: there is no number under "beta"/],
    ['Fs,chi\n1000,1+2i\n', /p.csv:2: .*complex/],
  ])('is refused for %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

it('gives points or a refusal for any damaged input', async () => {
  const flags = 'a=-0.8:-0.2:7,3 b=1:9:3:log c=lognormal(mean=4,sd=1)';
  const counts = await fuzz('--vary', flags, (bytes) => {
    expect(points(bytes.toString().split(' '), { samples: 2 }).rows.flat().every(Number.isFinite)).toBe(true);
  });
  expect(counts.refused).toBeGreaterThan(0);
  await fuzz('points', 'Fs (N),chi\n1000,-0.5\n2000,-0.25\n', (bytes) =>
    parsePoints(bytes.toString(), 'p.csv', ['Fs']),
  );
});
