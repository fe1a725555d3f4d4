import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NetCDFReader } from 'netcdfjs';
import { describe, expect, test } from 'vitest';
import { bodyFromNetcdf } from '../../src/body/body-file.js';
import { nodesToKeep } from '../../src/body/kept-nodes.js';
import { loadBody } from '../../src/body/load.js';
import { bodyToNetcdf, saveBody } from '../../src/body/save.js';
import { withDataset } from '../../src/formats/netcdf/open.js';
import { writeNetcdf } from '../../src/formats/netcdf/write.js';
import { fromRows } from '../../src/linalg/matrix.js';
import { cantilever, editedCopy, yamlBody } from '../support/bodies.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, scratch } from '../support/index.js';

const VERSION_1 = fixture('formats/body-1.nc');
const beam = await loadBody(cantilever);

/** All that a body holds, in a form that can be compared. */
async function contents({ source, nodes, recovery, ...rest }) {
  const recovered = recovery?.nodes() ?? [];
  const rows = (await recovery?.rows(recovered))?.map(({ data }) => data.join());
  return { ...rest, nodes: [...nodes], recovered, rows };
}

async function saved(body) {
  const file = join(scratch(), 'body.nc');
  await saveBody(file, body);
  return file;
}

test('a superelement comes back whole, with the shapes of all its nodes', async () => {
  expect(await contents(await loadBody({ file: await saved(beam) }))).toEqual(await contents(beam));
});

test('so does a body with no nodes, an empty nodeset, a G of its own and an id past 32 bits', async () => {
  const typed = await yamlBody('{M: [1, 2], K: [3, 4], cbmap: [[0, 0], [5000000000, 2]], nodesets: {tête: []}}');
  const body = { ...typed, G: fromRows([[0.3], [1]]) };
  expect(await contents(await loadBody({ file: await saved(body) }))).toEqual(await contents(body));
});

test("it has Appendix A's variables, with the G of Eq. 13", async () => {
  const reader = new NetCDFReader(readFileSync(await saved(beam)));
  const names = ['M', 'C', 'K', 'cbmap', 'G', 'OutMap', 'OTM', 'Nodes', 'coords', 'NSnodes', 'NSnums'];
  expect(reader.variables.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
  // The modes have unit mass, so the first row of G is minus the first row of M_kb.
  expect(reader.getDataVariable('G')[20]).toBeCloseTo(-beam.M.data[32], 10);
});

test('prefixes let one file hold several bodies', async () => {
  const bodies = { a_: beam, b_: await loadBody({ file: VERSION_1 }) };
  const parts = await Promise.all(Object.entries(bodies).map(([prefix, body]) => bodyToNetcdf(body, prefix)));
  const path = join(scratch(), 'both.nc');
  const variables = parts.flatMap((part) => part.variables);
  writeNetcdf(path, { dimensions: { ...parts[0].dimensions, ...parts[1].dimensions }, variables });
  for (const [prefix, body] of Object.entries(bodies)) {
    expect(await contents(await withDataset(path, (dataset) => bodyFromNetcdf(dataset, prefix)))).toEqual(
      await contents(body),
    );
  }
});

test('a file of version 1 opens whole', async () => {
  expect(await contents(await loadBody({ file: VERSION_1 }))).toEqual({
    M: fromRows([
      [1, 0.5],
      [0.5, 2],
    ]),
    K: fromRows([
      [100, 0],
      [0, 5],
    ]),
    C: fromRows([
      [0.1, 0],
      [0, 0.2],
    ]),
    cbmap: [
      [0, 0],
      [7, 3],
    ],
    nodes: [
      [7, [0, 0, 0]],
      [9, [1, 2, 3]],
    ],
    nodesets: [
      { number: 1, name: 'foot', nodes: [7] },
      { number: 20, nodes: [7, 9] },
    ],
    recovered: [9],
    rows: ['0,0,0,0,0.25,1,0,0,0,0,0,0'],
    viscoelastic: [
      {
        K: fromRows([
          [30, 0],
          [0, 0],
        ]),
        prony: [
          { weight: 0.4, time: 0.01 },
          { weight: 0.6, time: 1 },
        ],
        shift: { reference: 20, C1: 17.4, C2: 51.6 },
      },
    ],
  });
});

test('a newer version is refused', async () => {
  const file = await editedCopy(VERSION_1, (_variables, _dimensions, attributes) => (attributes.format_version = 2));
  await expect(loadBody({ file })).rejects.toThrow(/format version 2, and this romsim reads up to version 1/);
});

test('a damaged file is read or refused', async () => {
  const file = join(scratch(), 'body.nc');
  const read = async (bytes) => {
    writeFileSync(file, bytes);
    await contents(await loadBody({ file }));
  };
  expect((await fuzz('body file', readFileSync(VERSION_1), read)).refused).toBeGreaterThan(0);
});

describe('of a mesh too large to keep whole', () => {
  const roomFor = (nodes) => nodes * 6 * 33 * 8;
  const [root, tip, middle] = beam.nodesets.map(({ nodes }) => nodes);
  const other = beam.recovery.nodes().find((node) => ![...root, ...tip, ...middle].includes(node));

  test('the nodes asked for are kept, and those of nodesets', () => {
    expect(nodesToKeep(beam, [other], roomFor(20))).toEqual({
      nodes: [other, ...tip, ...middle, ...root],
      available: 246,
      leftOut: [],
    });
  });

  test('a nodeset that does not fit is named', () => {
    expect(nodesToKeep(beam, [], roomFor(5))).toMatchObject({
      nodes: [...tip, ...middle],
      leftOut: [{ name: 'root' }],
    });
  });

  test('an unknown node is refused', () =>
    expect(() => nodesToKeep(beam, [99999])).toThrow(/mode shape for node 99999/));
});
