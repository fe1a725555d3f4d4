import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadBody } from '../../src/body/load.js';
import { rigidMotions, strainRatio } from '../../src/body/mass-properties.js';
import { freeModes, naturalModes } from '../../src/body/natural-modes.js';
import { zeros } from '../../src/linalg/matrix.js';
import { multiplyTransposed } from '../../src/linalg/products.js';
import { frequenciesOf } from '../support/bodies.js';
import { closeTo } from '../support/compare.js';
import { fuzz } from '../support/fuzz.js';
import { hasPublicFiles, publicFile, scratch } from '../support/index.js';
import { dmigText, op4Binary, op4Text } from '../support/nastran.js';

const diagonal = (...values) => values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));

/** Loads the first of the files, with the second as its mesh. */
async function load(files, options = {}) {
  const folder = scratch(files);
  const [file, mesh] = Object.keys(files).map((name) => join(folder, name));
  const warnings = [];
  return { ...(await loadBody({ file, mesh, ...options }, (message) => warnings.push(message))), warnings };
}

describe.skipIf(!hasPublicFiles)("Nastran's own files", () => {
  const superelement = (name, mesh = 'pch') =>
    loadBody({ file: publicFile(`pyyeti/${name}.op4`), mesh: publicFile(`pyyeti/${name}.${mesh}`) });

  it("gives Nastran's frequencies for inboard and outboard, tied at their four grids", async () => {
    const bodies = [await superelement('inboard'), await superelement('outboard')];
    const names = bodies.map(({ cbmap }, b) =>
      cbmap.map(([node, direction], k) => (node ? `${node} ${direction}` : `mode ${b} ${k}`)),
    );
    const all = [...new Set(names.flat())];
    const [K, M] = ['K', 'M'].map((matrix) => {
      const sum = zeros(all.length);
      for (const [b, body] of bodies.entries()) {
        const places = names[b].map((name) => all.indexOf(name));
        for (const [k, value] of body[matrix].data.entries()) {
          sum.data[places[Math.floor(k / places.length)] * all.length + places[k % places.length]] += value;
        }
      }
      return sum;
    });
    const { squares, rigid } = naturalModes(K, M, 'tied');
    expect(rigid).toBe(6);
    expect(frequenciesOf(squares.subarray(6, 11))).toEqual(closeTo([1.6988, 1.767487, 1.85772, 3.419612, 7.02421], 5));
  });

  it.each(['inboard', 'outboard'])('turns the grids of %s so that rigid motion is rigid', async (name) => {
    const body = await superelement(name);
    const motions = rigidMotions(body);
    expect(body.nodes.get(11)).toEqual([600, 300, 300]);
    expect(freeModes(body).rigid).toBe(6);
    for (let row = 0; row < 6; row++) expect(strainRatio(body.K, motions, row)).toBeLessThan(1e-10);
    expect(body.recovery.nodes().length).toBeGreaterThan(0);
    for (const rows of await body.recovery.rows(body.recovery.nodes())) {
      // Translations report as themselves, and so do rotations.
      const seen = multiplyTransposed(rows, motions).data;
      const own = [0, 3].flatMap((first) =>
        [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => seen[6 * (first + i) + first + j])),
      );
      expect(own).toEqual(closeTo([...diagonal(1, 1, 1), ...diagonal(1, 1, 1)].flat(), 6));
    }
  });

  it('takes the .asm file in place of the punch file', async () => {
    const [punched, assembled] = [await superelement('inboard'), await superelement('inboard', 'asm')];
    expect([assembled.cbmap, assembled.K]).toEqual([punched.cbmap, punched.K]);
  });

  it("gives Nastran's frequencies for the swept plane", async () => {
    const { squares, rigid } = freeModes(
      await loadBody({ file: publicFile('exportnastrankm/sol103_swept_plane.pch1') }),
    );
    expect(rigid).toBe(3);
    expect(frequenciesOf(squares.subarray(3, 6))).toEqual(closeTo([1.339207, 3.406026, 5.610046], 5));
  });

  it('reads the damping of a DMIG body', async () => {
    const body = await loadBody({ file: publicFile('pynastran/dmig.pch') });
    expect([body.C.rows, freeModes(body).rigid, body.nodesets[0].nodes.length]).toEqual([15, 1, 15]);
  });

  it('refuses each file that holds no body for its reason', async () => {
    const layouts = readdirSync(publicFile('pyyeti')).filter((name) => /^(single|double|r_c_rc).*op4$/.test(name));
    const reasons = {
      ...Object.fromEntries(layouts.map((name) => [`pyyeti/${name}`, /real, square.*25 by 31, complex/])),
      'pyyeti/assemble.dat': /input deck/,
      'pyyeti/inboard.asm': /no DMIG matrix/,
      'pyyeti/outboard.pch': /Give the OP4 file/,
      'pyyeti/matrix_factory.pch': /no stiffness matrix.*PATRN/,
      'pynastran/dmig_sparse.pch': /no mass matrix/,
      'exportnastrankm/sol103_swept_plane.f06': /printed output/,
    };
    for (const [name, reason] of Object.entries(reasons))
      await expect(loadBody({ file: publicFile(name) })).rejects.toThrow(reason);
    const mixed = loadBody({ file: publicFile('pyyeti/inboard.op4'), mesh: publicFile('pyyeti/outboard.pch') });
    await expect(mixed).rejects.toThrow(/46 coordinates, but .* has 32.*different jobs/);
  });
});

describe('an OP4 body', () => {
  // Grid 5 lies at 30° in a cylindrical system, on radial, tangential and axial springs. Point 10 is a spare.
  const matrices = { KAA: diagonal(8, 4, 2, 9, 0), MAA: diagonal(3, 3, 3, 1, 0), BAA: diagonal(0, 0, 0.5, 0, 0) };
  const punch = 'CORD2C,1,0,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nGRID,5,1,2.,30.,0.,1\nSPOINT,9,10\nEXTRN,5,123,9,0,10,0\n';

  it.each([op4Text, op4Binary])('is turned to the global frame', async (write) => {
    const body = await load({ 'a.dat': write(matrices), 'b.txt': punch });
    expect(body.cbmap).toEqual([
      [5, 1],
      [5, 2],
      [5, 3],
      [0, 0],
    ]);
    expect(body.nodes.get(5)).toEqual(closeTo([Math.sqrt(3), 1, 0], 12));
    expect([...body.K.data.subarray(0, 8)]).toEqual(closeTo([7, Math.sqrt(3), 0, 0, Math.sqrt(3), 5, 0, 0], 12));
    expect(body.C.data[10]).toBe(0.5);
    expect(body.nodesets).toEqual([{ number: 1, name: 'boundary', nodes: [5] }]);
    expect(body.warnings).toEqual([expect.stringMatching(/left out 1 coordinate/)]);
  });

  it('recovers interior grids in the frame that a rigid motion shows, and says which it cannot', async () => {
    const MUG1 = [
      [0, 1, 0, 5],
      [-1, 0, 0, 7],
      [0, 0, 1, 0],
      ...Array(3).fill([0, 0, 0, 0]),
      ...Array(6).fill([0.5, 0, 0, 0]),
    ];
    const table =
      'GRID,5\nEXTRN,5,123,9,0\nDTI,TUG1,2\n,TYPE,ID,COMP,ROW,TYPE,ID,COMP,ROW\n,1,6,6,1,1,7,6,7\n,ENDREC\n';
    const body = await load({
      'a.op4': op4Text({ KXX: diagonal(0, 0, 0, 9), MXX: diagonal(3, 3, 3, 1), MUG1 }),
      'a.pch': table,
    });
    const [rows] = await body.recovery.rows([6]);
    expect([...rows.data.subarray(0, 8)]).toEqual(closeTo([1, 0, 0, -7, 0, 1, 0, 5], 12));
    expect([body.recovery.has(7), body.warnings]).toEqual([
      false,
      [expect.stringMatching(/grid 7 of MUG1 is left out/)],
    ]);
  });

  it('warns of what it must assume or leave out', async () => {
    const { warnings, cbmap } = await load({ 'a.op4': op4Text({ KXX: [[4]], MXX: [[1]], K4XX: [[0.1]] }) });
    expect(cbmap).toEqual([[1, 1]]);
    expect(warnings).toEqual([
      expect.stringMatching(/structural damping K4XX/),
      expect.stringMatching(/no punch file/),
    ]);
  });

  it('takes other names when told', async () => {
    const files = { 'a.op4': op4Text({ K1: [[4]], K2: [[5]], MASS: [[1]] }) };
    await expect(load(files)).rejects.toThrow(/K1, K2 could each be the stiffness/);
    expect((await load(files, { stiffness: 'k2' })).K.data[0]).toBe(5);
  });

  it.each([
    [{ KAA: [[1]], MAA: diagonal(1, 1) }, 'GRID,5\nEXTRN,5,1', /MAA has the wrong size/],
    [
      {
        KAA: [
          [1, 2],
          [3, 9],
        ],
        MAA: diagonal(1, 1),
      },
      'GRID,5\nEXTRN,5,12',
      /not symmetric/,
    ],
    [{ KAA: [[1]], MAA: [[1]] }, 'EXTRN,5,1', /no GRID card for 5/],
    [
      { KAA: [[1]], MAA: [[1]] },
      punch.replace(/EXTRN.*/, 'EXTRN,5,1'),
      /node 5 has only x of three directions.*oblique/,
    ],
  ])('is refused when it is wrong: %#', async (wrong, cards, message) => {
    await expect(load({ 'a.op4': op4Text(wrong), 'a.pch': cards })).rejects.toThrow(message);
  });

  it('is read or refused when either file is damaged', async () => {
    const folder = scratch({ 'a.op4': op4Binary(matrices), 'a.pch': punch });
    for (const name of ['a.op4', 'a.pch']) {
      const original = readFileSync(join(folder, name));
      await fuzz(
        `OP4 body, ${name}`,
        original,
        (bytes) => {
          writeFileSync(join(folder, name), bytes);
          return loadBody({ file: join(folder, 'a.op4') });
        },
        60,
      );
      writeFileSync(join(folder, name), original);
    }
  });
});

describe('a DMIG body', () => {
  const text = dmigText(
    {
      KAAX: [
        [6, -2],
        [-2, 4],
      ],
      MAAX: [
        [2, 0.5],
        [0.5, 1],
      ],
    },
    [
      [7, 1],
      [8, 1],
    ],
  );
  const grids = 'CORD2R,1,0,0.,0.,0.,0.,0.,1.\n,0.,-1.,0.\nGRID,7,,1.,0.,0.\nGRID,8,,2.,0.,0.,1\n';

  it('takes its grids from the mesh, or from its own cards', async () => {
    for (const body of [await load({ a: text, b: grids }), await load({ a: grids + text })]) {
      expect([body.cbmap, [...body.K.data], body.warnings]).toEqual([
        [
          [7, 1],
          [8, 2],
        ],
        [6, 2, 2, 4],
        [],
      ]);
    }
  });

  it('is the same in UTF-16, in small letters and with Windows line ends', async () => {
    const saved = Buffer.from(`\uFEFF$ Träger\n\n${text}`.toLowerCase().replaceAll('\n', '\r\n'), 'utf16le');
    expect([...(await load({ a: saved })).M.data]).toEqual([2, 0.5, 0.5, 1]);
  });

  it('never passes over a cut in silence', async () => {
    const whole = grids + text;
    for (let length = whole.indexOf('DMIG*   MAAX'); length < whole.length - 1; length += 3) {
      const said = await load({ a: whole.slice(0, length) }).then(({ warnings }) => warnings.join(), String);
      expect(said, `cut at ${length}`).toMatch(/truncated|no mass matrix/);
    }
  });
});
