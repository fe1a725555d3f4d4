import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { blockDeck } from '../../bench/solid-block.js';
import { boundaryIndices, modalIndices } from '../../src/body/coordinates.js';
import { loadBody } from '../../src/body/load.js';
import { massProperties } from '../../src/body/mass-properties.js';
import { freeModes, naturalModes } from '../../src/body/natural-modes.js';
import { loadModel } from '../../src/body/reduce/load-model.js';
import { reduceModel } from '../../src/body/reduce/reduce.js';
import { addScaled, largestMagnitude, rowOf, submatrix, times } from '../../src/linalg/matrix.js';
import { frequenciesOf } from '../support/bodies.js';
import { fixture, hasProgram, pythonWith, romsim, scratch } from '../support/index.js';
import { dmigText } from '../support/nastran.js';

const BAR = fixture('calculix/bar.sti');
/** CalculiX's own, with LEFT fixed. */
const CANTILEVER = [643.5656, 744.6754, 2458.16, 4234.232, 4505.265, 4582.686];

const worstError = (found, expected) => Math.max(...expected.map((value, k) => Math.abs(found[k] / value - 1)));

async function reduce(request, boundary, modes, options = {}) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const model = await loadModel(typeof request === 'string' ? { file: request } : request, warn);
  const choice = typeof modes === 'number' ? { count: modes } : modes;
  return { ...reduceModel(model, { boundary: [boundary].flat(), modes: choice, ...options }, warn), warnings };
}

function frequenciesHolding({ K, M, cbmap, nodesets }, name) {
  const { nodes } = nodesets.find((nodeset) => nodeset.name === name);
  const free = [...cbmap.keys()].filter((index) => !nodes.includes(cbmap[index][0]));
  return frequenciesOf(naturalModes(submatrix(K, free, free), submatrix(M, free, free), name).squares);
}

describe('a reduced CalculiX bar', () => {
  it("keeps CalculiX's fixed-interface frequencies, by count or by frequency", async () => {
    expect(worstError((await reduce(BAR, 'left', 6)).fixedFrequencies, CANTILEVER)).toBeLessThan(1e-6);
    const { fixedFrequencies } = await reduce(BAR, 'LEFT', { frequency: 4520 });
    expect(fixedFrequencies).toHaveLength(5);
    expect(worstError(fixedFrequencies, CANTILEVER.slice(0, 5))).toBeLessThan(1e-6);
  });

  it("has the Schur complement that NumPy finds, and the bar's mass", async () => {
    const { body } = await reduce(BAR, 'LEFT', 0);
    expect(worstError(rowOf(body.K, 0), [4.28494479e8, 8.16502373e7, 4.89901424e7])).toBeLessThan(1e-8);
    expect(massProperties(body).mass).toBeCloseTo(7850 * 0.3 * 0.05 * 0.03, 9);
  });

  it('is the full model when every mode is kept, and says so', async () => {
    const { body, fullFrequencies, reducedFrequencies, rigidModes, warnings } = await reduce(BAR, 'LEFT,RIGHT', 99);
    const dense = frequenciesOf(freeModes(await loadBody({ file: BAR })).squares).slice(6);
    expect([rigidModes, freeModes(body).rigid, warnings]).toEqual([6, 6, [expect.stringMatching(/only 24 modes/)]]);
    expect(worstError(frequenciesOf(freeModes(body).squares).slice(6), dense)).toBeLessThan(1e-8);
    for (const reported of [fullFrequencies, reducedFrequencies])
      expect(worstError(reported, dense.slice(0, 20))).toBeLessThan(1e-7);
    expect(worstError(frequenciesHolding(body, 'LEFT'), CANTILEVER)).toBeLessThan(1e-6);
  });

  it.each(['13', '5-16'])("recovers the full model's mode shape at nodes %s", async (outputs) => {
    const { body } = await reduce(BAR, 'LEFT', 36, { outputs: [outputs] });
    const [full, reduced] = [await loadBody({ file: BAR }), body].map((each) => rowOf(freeModes(each).shapes, 6));
    const sign = Math.sign(full[2] * reduced[boundaryIndices(body)[2]]);
    const motion = times((await body.recovery.rows([13]))[0], reduced).map((x) => sign * x);
    expect([...motion]).toEqual([...full.subarray(36, 39), 0, 0, 0].map((x) => expect.closeTo(x, 7)));
  });

  it("keeps a shell's split nodes in the interior", async () => {
    const job = Object.fromEntries(
      ['sti', 'mas', 'dof', 'inp'].map((suffix) => [
        `a.${suffix}`,
        readFileSync(fixture(`calculix/bar.${suffix}`), 'utf8'),
      ]),
    );
    const file = join(scratch({ ...job, 'a.dof': job['a.dof'].replaceAll('16.', '15.') }), 'a.sti');
    const { fixedFrequencies, warnings } = await reduce(file, 'LEFT', 6);
    expect(worstError(fixedFrequencies, CANTILEVER)).toBeLessThan(1e-6);
    expect(warnings).toEqual([expect.stringMatching(/split the nodes .*: 15\./)]);
    await expect(loadBody({ file })).rejects.toThrow(/Use "romsim reduce"/);
  });

  it('keeps the nodesets that lie within it, and adds those that are named', async () => {
    const { body } = await reduce(BAR, ['root=box:0,0,0,0,1,1', 'set:3'], 2, { outputs: ['gauge=6, 7'] });
    const sets = body.nodesets.map(({ number, name, nodes }) => `${number} ${name} ${nodes}`);
    expect(sets).toEqual([
      '2 LEFT 1,2,3,4',
      '3 RIGHT 13,14,15,16',
      '5 root 1,2,3,4',
      '6 gauge 6,7',
      '7 boundary 1,2,3,4,13,14,15,16',
      '8 outputs 6,7',
    ]);
    expect([modalIndices(body), body.nodes.size, body.nodes.get(16)]).toEqual([[0, 1], 10, [0.3, 0.05, 0.03]]);
  });

  it.each([
    ['1', /interior is still free to move, as at node \d+ [xyz]\./],
    ['1,2', /interior is still free/],
    ['1,5,9,13', /interior is still free/],
    ['4,13', /interior is still free/],
    ['LFET', /no nodeset "LFET". Did you mean "LEFT"/],
    ['99', /no node 99/],
    ['NALL', /nothing to reduce/],
    ['box:1,1,1,2,2,2', /holds no node/],
    ['box:1,1', /not a box/],
  ])('refuses the boundary %s', async (boundary, message) => {
    await expect(reduce(BAR, boundary, 2)).rejects.toThrow(message);
  });
});

describe.skipIf(!hasProgram('ccx'))('against CalculiX itself', () => {
  it.each(['C3D8', 'C3D8I'])("gives a square bar's frequencies, which come in pairs, with %s", async (type) => {
    const model = { cells: [14, 1, 1], size: [0.4, 0.02, 0.02], type };
    const cwd = scratch({
      'job.inp': blockDeck(model),
      'free.inp': blockDeck({ ...model, step: '*FREQUENCY\n14' }),
      'held.inp': blockDeck({ ...model, step: '*BOUNDARY\nLEFT, 1, 3\n*FREQUENCY\n6' }),
    });
    const [, free, held] = ['job', 'free', 'held'].map((name) => {
      execFileSync('ccx', [name], { cwd });
      const table = readFileSync(join(cwd, `${name}.dat`), 'utf8').split('P A R T I C')[0];
      return [...table.matchAll(/^ +\d+ +\S+E\S+ +\S+ +(\S+)/gm)].map((row) => Number(row[1]));
    });
    const { body, fullFrequencies, rigidModes } = await reduce(join(cwd, 'job.sti'), 'LEFT,RIGHT', {
      frequency: 40000,
    });
    expect([free.length, held.length, rigidModes, freeModes(body).rigid]).toEqual([14, 6, 6, 6]);
    expect(massProperties(body).mass).toBeCloseTo(7850 * 0.4 * 0.02 * 0.02, 8);
    expect(worstError(fullFrequencies, free.slice(6))).toBeLessThan(1e-6);
    expect(worstError(frequenciesOf(freeModes(body).squares).slice(6), free.slice(6))).toBeLessThan(1e-3);
    expect(worstError(frequenciesHolding(body, 'LEFT'), held)).toBeLessThan(1e-4);
  });
});

describe('other matrices', () => {
  /** A free chain of unit masses, whose springs have stiffness `k`, as Matrix Market. */
  function chain(size, k = 1) {
    const header = (count) => `%%MatrixMarket matrix coordinate real symmetric\n${size} ${size} ${count}\n`;
    const rows = Array.from({ length: size }, (_, i) => i + 1);
    const springs = rows.flatMap((i) => [
      `${i} ${i} ${i === 1 || i === size ? k : 2 * k}`,
      ...(i > 1 ? [`${i} ${i - 1} ${-k}`] : []),
    ]);
    return {
      K: header(springs.length) + springs.join('\n'),
      M: header(size) + rows.map((i) => `${i} ${i} 1`).join('\n'),
    };
  }
  const chainFrequencies = (size, count) =>
    Array.from({ length: count }, (_, k) => Math.sin(((k + 1) * Math.PI) / (2 * size)) / Math.PI);

  it('reduces a YAML body that is too large to be dense', async () => {
    const folder = scratch({ ...chain(10_500), 'a.yaml': 'K: K\nM: M\nnodesets: {ends: [1, 10500]}' });
    const { fullFrequencies } = await reduce(join(folder, 'a.yaml'), 'ends', 2, { compare: 2 });
    expect(worstError(fullFrequencies, chainFrequencies(10_500, 2))).toBeLessThan(1e-7);
  });

  it('carries damping through the same basis', async () => {
    const folder = scratch({ ...chain(40), C: chain(40, 0.25).K });
    const { body } = await reduce(
      { file: join(folder, 'K'), mass: join(folder, 'M'), damping: join(folder, 'C') },
      '1,17',
      5,
    );
    expect(largestMagnitude(addScaled(body.C, -0.25, body.K).data)).toBeLessThan(1e-13);
  });

  const python = pythonWith('scipy');
  it.skipIf(!python)('reduces a sparse MAT file from SciPy', async () => {
    const cwd = scratch(chain(30));
    execFileSync(python, ['-c', "import scipy.io as s; s.savemat('a.mat', {n: s.mmread(n).tocsc() for n in 'KM'})"], {
      cwd,
    });
    const { fullFrequencies } = await reduce(join(cwd, 'a.mat'), '1', 3);
    expect(worstError(fullFrequencies, chainFrequencies(30, 10))).toBeLessThan(1e-7);
  });

  it('turns boundary and output grids out of their own systems', async () => {
    // Two masses on a spring along y, which is the first axis of grid 1 and against that of grid 2.
    const cards =
      'CORD2R,1,0,0.,0.,0.,0.,0.,1.\n,0.,1.,0.\nCORD2R,2,0,0.,0.,0.,0.,0.,1.\n,0.,-1.,0.\nGRID,1,,,,,1\nGRID,2,,,1.,,2\n';
    const folder = scratch({
      a:
        cards +
        dmigText(
          {
            KAAX: [
              [4, 4],
              [4, 4],
            ],
            MAAX: [
              [1, 0],
              [0, 2],
            ],
          },
          [
            [1, 1],
            [2, 1],
          ],
        ),
    });
    const { body } = await reduce(join(folder, 'a'), '1', 0, { outputs: ['2'] });
    expect([body.cbmap, body.K.data[0], body.M.data[0]]).toEqual([[[1, 2]], 0, expect.closeTo(3, 12)]);
    expect([...(await body.recovery.rows([2]))[0].data]).toEqual([0, 1, 0, 0, 0, 0].map((x) => expect.closeTo(x, 12)));
  });

  it('warns of a count that parts a repeated mode', async () => {
    const folder = scratch({
      a: 'M: [1, 1, 1]\nK: [[2, -1, -1], [-1, 1, 0], [-1, 0, 1]]\ncbmap: [[1, 1], [2, 1], [3, 1]]',
    });
    expect((await reduce(join(folder, 'a'), '1', 1)).warnings).toEqual([
      expect.stringMatching(/modes 1 and 2 are both at/),
    ]);
  });

  it.each([
    ['M: [1, 1]\nK: [[1, -1], [0, 1]]', /stiffness matrix is not symmetric at row 1, column 2/],
    ['M: [1, -1]\nK: [[1, -1], [-1, 1]]', /mass matrix is negative at node 2 x/],
    ['M: [1, 1, 1]\nK: [[1, -1], [-1, 1]]', /wrong size/],
    ['M: [1, 1, 1]\nK: [[1, -1, 0], [-1, 1, 0], [0, 0, 0]]', /free to move, as at node 3 x/],
  ])('refuses %j', async (text, message) => {
    await expect(reduce(join(scratch({ a: text }), 'a'), '1', 1)).rejects.toThrow(message);
  });
});

describe('romsim reduce', () => {
  it('writes a body file, and compares its frequencies with the full ones', async () => {
    const file = join(scratch(), 'bar.nc');
    const { status, stdout } = romsim([
      'reduce',
      BAR,
      '--boundary',
      'LEFT',
      'RIGHT',
      '--outputs',
      'MIDDLE',
      '--modes',
      12,
      '-o',
      file,
      '--json',
    ]);
    const printed = JSON.parse(stdout);
    const body = await loadBody({ file });
    expect([status, printed.coordinates, printed.fullCoordinates, body.recovery.nodes()]).toEqual([0, 36, 48, [5, 8]]);
    expect(worstError(frequenciesOf(freeModes(body).squares).slice(6), printed.reducedFrequencies)).toBeLessThan(1e-7);
    expect(Math.min(...printed.errors)).toBeGreaterThan(-1e-7);
  });

  it('writes nothing when the interior is loose', () => {
    const file = join(scratch(), 'bar.nc');
    const { status, stderr } = romsim(['reduce', BAR, '--boundary', '1', '--modes', 2, '-o', file]);
    expect([status, existsSync(file)]).toEqual([2, false]);
    expect(stderr).toMatch(/free to move/);
  });
});
