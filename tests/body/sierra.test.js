import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadBody } from '../../src/body/load.js';
import { massProperties, rigidMotions } from '../../src/body/mass-properties.js';
import { naturalModes } from '../../src/body/natural-modes.js';
import { rowOf, submatrix, times } from '../../src/linalg/matrix.js';
import { cantilever, editedCopy, yamlBody } from '../support/bodies.js';
import { expectAllNear } from '../support/compare.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, hasPublicFiles, publicFile, scratch } from '../support/index.js';

const withModel = async (edit, mesh) => loadBody({ file: await editedCopy(cantilever.file, edit), mesh });
const withMesh = async (edit) => loadBody({ ...cantilever, mesh: await editedCopy(cantilever.mesh, edit) });

/** The basis must carry a rigid turn to every node: u = θ × x. */
async function expectRigidTurn(body, nodes) {
  const turn = rowOf(rigidMotions(body), 5);
  const moved = (await body.recovery.rows(nodes)).flatMap((rows) => [...times(rows, turn).subarray(0, 3)]);
  const expected = nodes.flatMap((node) => [-body.nodes.get(node)[1], body.nodes.get(node)[0], 0]);
  expectAllNear(moved, expected, 1e-6);
}

describe('a superelement', () => {
  test("with its root fixed has CalculiX's frequencies", async () => {
    const body = await loadBody(cantilever);
    const root = body.nodesets.find(({ name }) => name === 'root').nodes;
    const free = body.cbmap.flatMap(([node], index) => (root.includes(node) ? [] : index));
    const { squares } = naturalModes(submatrix(body.K, free, free), submatrix(body.M, free, free), 'beam');
    for (const [k, hertz] of [141.016, 397.357, 880.637, 2103.42].entries()) {
      expectAllNear([Math.sqrt(squares[k]) / (2 * Math.PI)], [hertz], 1e-3);
    }
  });

  test('alone has its boundary as a nodeset, and the nodes of its OTM', async () => {
    const body = await loadBody({ file: cantilever.file });
    expect(body.nodesets.map(({ number, nodes }) => [number, nodes.length])).toEqual([[1, 7]]);
    expect(body.recovery.nodes()).toEqual([641]);
    expect(body.C).toBeUndefined();
  });

  test("takes its mesh's nodesets, and recovers every node in any order", async () => {
    const body = await loadBody(cantilever);
    expect(body.nodesets.map(({ name }) => name)).toEqual(['root', 'tip', 'middle']);
    expect(body.recovery.nodes()).toHaveLength(246);
    await expectRigidTurn(body, body.recovery.nodes().reverse());
  });

  test('prefers an OTM row to a shape', async () => {
    const body = await withModel(({ OTM }) => OTM.data.fill(3), cantilever.mesh);
    expect(new Set((await body.recovery.rows([641]))[0].data)).toEqual(new Set([3]));
  });

  test('takes positions and nodesets from a mesh with no shapes', async () => {
    const body = await loadBody({
      file: fixture('cases/bodies/lap-left.ncf'),
      mesh: fixture('cases/bodies/lap-left-out.exo'),
    });
    expect(body.nodesets.map(({ number }) => number)).toEqual([10, 21, 22]);
    await expectRigidTurn(body, body.recovery.nodes());
  });

  test('reads shapes that an early Exodus file keeps in one array', async () => {
    const body = await withMesh((variables) => {
      const steps = Array.from({ length: 33 }, (_, step) => step);
      const slice = (k, step) => [...variables[`vals_nod_var${k}`].data.subarray(246 * step, 246 * (step + 1))];
      const data = Float64Array.from(steps.flatMap((step) => [1, 2, 3].flatMap((k) => slice(k, step))));
      variables.vals_nod_var = { dimensions: ['time_step', 'num_nod_var', 'num_nodes'], data };
      for (const k of [1, 2, 3]) delete variables[`vals_nod_var${k}`];
    });
    await expectRigidTurn(body, body.recovery.nodes());
  });

  test('has its round-off symmetrised', async () => {
    const { K } = await withModel(({ Kr }) => (Kr.data[20 * 33 + 21] *= 1 + 1e-9));
    expect(K.data[20 * 33 + 21]).toBe(K.data[21 * 33 + 20]);
  });
});

describe('the older layout', () => {
  /** The cantilever with a short cbmap, and with `coord` in the order that `placeOf` gives. */
  const older = (count, placeOf) => (variables, dimensions) => {
    const ids = variables.node_num_map.data;
    const data = new Float64Array(3 * count);
    for (const [axis, name] of ['coordx', 'coordy', 'coordz'].entries()) {
      for (const [k, id] of ids.entries()) data[axis * count + placeOf(id, k)] = variables[name].data[k];
      delete variables[name];
    }
    dimensions.num_nodes = count;
    variables.coord = { dimensions: ['num_dim', 'num_nodes'], data };
    variables.node_num_map.data = Float64Array.from({ length: count }, (_, k) => ids[k] ?? 1e6 + k);
    variables.cbmap = { dimensions: ['NumConstraints', 'two'], data: variables.cbmap.data.slice(24) };
  };

  test.each([
    ['id', older(5000, (id) => id - 1)],
    ['node_num_map', older(7, (_, k) => k)],
  ])('has its positions found when they are listed by %s', async (_, edit) => {
    const [body, modern] = [await withModel(edit), await loadBody(cantilever)];
    expect(body.cbmap).toEqual(modern.cbmap);
    for (const node of body.nodesets[0].nodes) expect(body.nodes.get(node)).toEqual(modern.nodes.get(node));
  });

  test('has positions that do not fit left out, unless a mesh gives them', async () => {
    const file = await editedCopy(
      cantilever.file,
      older(7, (_, k) => 6 - k),
    );
    const warnings = [];
    expect((await loadBody({ file }, (warning) => warnings.push(warning))).nodes.size).toBe(0);
    expect((await loadBody({ ...cantilever, file }, (warning) => warnings.push(warning))).nodes.size).toBe(246);
    expect(warnings).toEqual([expect.stringMatching(/do not fit its stiffness/)]);
  });
});

describe('refusals', () => {
  test.each([
    [/stiffness matrix Kr is not symmetric: row 21, column 22/, ({ Kr }) => (Kr.data[20 * 33 + 21] += 1e6)],
    [/mass matrix Mr is not finite: it has NaN at row 2, column 3/, ({ Mr }) => (Mr.data[35] = Number.NaN)],
    [/damping matrix Cr is not finite/, ({ Cr }) => (Cr.data[0] = Infinity)],
    [
      /Kr has the wrong size: it is 2 by 2, and must be 33 by 33/,
      (all) => (all.Kr = { dimensions: ['two', 'two'], data: new Float64Array(4) }),
    ],
    [/cbmap has the wrong size/, (all) => (all.cbmap = { dimensions: ['two', 'two'], data: new Float64Array(4) })],
    [/OTM.* has the wrong size/, (all) => (all.OTM = all.Kr)],
    [/row 33 of cbmap is \[\d+, 7\]/, ({ cbmap }) => (cbmap.data[65] = 7)],
    [/rows 32 and 33 of cbmap are both/, ({ cbmap }) => cbmap.data.copyWithin(64, 62, 64)],
    [/Kr was never written in full/, ({ Kr }) => Kr.data.fill(9.969209968386869e36)],
    [/the variable Kr is missing/, (all) => delete all.Kr],
  ])('%s', (message, edit) => expect(withModel(edit)).rejects.toThrow(message));

  const frequencies = (variables, dimensions) => {
    dimensions.num_glo_var = 1;
    variables.name_glo_var = { dimensions: ['num_glo_var', 'len_name'], data: ['EigenFrequency'] };
    variables.vals_glo_var = { dimensions: ['time_step', 'num_glo_var'], data: new Float64Array(33).fill(50) };
  };
  const fewerSteps = (variables, dimensions) => {
    dimensions.time_step = 32;
    for (const variable of Object.values(variables).filter(({ dimensions: [first] }) => first === 'time_step')) {
      variable.data = variable.data.slice(0, (variable.data.length / 33) * 32);
    }
  };
  test.each([
    [/the mesh has no node/, ({ node_num_map: map }) => (map.data = map.data.map((id) => id + 1e5))],
    [/the coordinates of node/, ({ coordy }) => (coordy.data = coordy.data.map((y) => y + 1e-5))],
    [/where cbmap calls for/, ({ vals_nod_var2: y }) => y.data.copyWithin(0, 246)],
    [/33 coordinates, and the mesh 32 shapes/, fewerSteps],
    [/fixed-interface mode 1 is at .* and 50 Hz in the mesh/, frequencies],
  ])('files from different jobs: %s', async (evidence, edit) => {
    const { message } = await withMesh(edit).catch((error) => error);
    expect(message).toMatch(/cantilever\.ncf and .*cantilever-out\.exo come from different jobs/);
    expect(message).toMatch(evidence);
  });

  test('a mesh alone, a mesh that is not Exodus, and foreign files', async () => {
    await expect(loadBody({ file: cantilever.mesh })).rejects.toThrow(/Exodus mesh, which holds no mass or stiffness/);
    await expect(loadBody({ ...cantilever, mesh: fixture('cases/README.md') })).rejects.toThrow(/not an Exodus file/);
    await expect(yamlBody('')).rejects.toThrow(/the file is empty/);
    await expect(yamlBody('1, 0\n0, 2.5e3\n')).rejects.toThrow(/table of numbers/);
    await expect(yamlBody('Dear reader,\n')).rejects.toThrow(/not a body in any format/);
    await expect(yamlBody(Buffer.from([0x1f, 0x8b, 8, 0]))).rejects.toThrow(/compressed archive/);
  });

  test.each(['file', 'mesh'])('a damaged %s is read or refused', async (key) => {
    const path = join(scratch(), 'damaged');
    const read = async (bytes) => {
      writeFileSync(path, bytes);
      const { recovery } = await loadBody({ ...cantilever, [key]: path });
      await recovery?.rows(recovery.nodes().slice(0, 3));
    };
    expect((await fuzz(`Sierra/SD ${key}`, readFileSync(cantilever[key]), read, 60)).refused).toBeGreaterThan(0);
  });
});

describe.skipIf(!hasPublicFiles)("Sierra/SD's own files", () => {
  const [file, mesh] = ['nc4', 'exo'].map((suffix) => publicFile(`sdynpy/block_1-cbr.${suffix}`));

  test.each(['nc4', 'cdf5.ncf', 'hdf5.ncf'])('block 1 as %s has its mass, and its shapes', async (suffix) => {
    const body = await loadBody({ file: file.replace(/nc4$/, suffix), mesh });
    expectAllNear([massProperties(body).mass], [13.52163345], 1e-9);
    await expectRigidTurn(body, [2, 300, 525]);
  });

  test("block 2 is refused with block 1's shapes", () =>
    expect(loadBody({ file: publicFile('sdynpy/block_2-cbr.nc4'), mesh })).rejects.toThrow(/different jobs/));

  test('the older beam has node 51 at its middle', async () => {
    const body = await loadBody({ file: publicFile('seacas/cbr2.ncf') });
    expect(body.cbmap.slice(9, 11)).toEqual([
      [0, 0],
      [51, 1],
    ]);
    expect(body.nodesets).toMatchObject([{ number: 1, nodes: [51, 101] }]);
    expect(body.nodes.get(51)).toEqual([0.5, 0, 0]);
    await expectRigidTurn(body, [51, 60, 75, 101]);
  });
});
