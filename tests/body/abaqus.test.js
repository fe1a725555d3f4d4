import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadBody } from '../../src/body/load.js';
import { massProperties } from '../../src/body/mass-properties.js';
import { freeModes } from '../../src/body/natural-modes.js';
import { readDeck } from '../../src/formats/abaqus/deck.js';
import { readSubstructure } from '../../src/formats/abaqus/substructure.js';
import { fuzz } from '../support/fuzz.js';
import { fixture, scratch } from '../support/index.js';

const SUBSTRUCTURE = `**
*USER ELEMENT, NODES=         3, LINEAR
** ELEMENT NODES
**        12,         7,
**        -1
         1,         3
         3,         1
*MATRIX,TYPE=STIFFNESS
  1.0E+01,
  2.0,  20.
  3.0,  6.0,  30.,
  4.0,  7.0,  8.0,  40.
  0.,  0.,  0.,  0.
  50.,
*MATRIX,TYPE=MASS
1.
0.,1.
0.,0.,1.
0.,0.,0.,1.
.1,.2,.3,.4
1.
`;
const DECK =
  '*Heading\nGrid of a bar\n*Node\n7, 1., 2.\n12, 3., 4., 5.\n13, 0, 0, 0\n*Nset, nset=End\n7, 13,\n*Nset, nset=Inner\n13\n';

function load(text, deck) {
  const folder = scratch({ 'a.mtx': text, 'a.inp': deck ?? '' });
  return loadBody({ file: join(folder, 'a.mtx'), mesh: deck && join(folder, 'a.inp') });
}

describe('an Abaqus substructure', () => {
  it('has the directions that its data lines give, and its modes last', async () => {
    const body = await load(SUBSTRUCTURE);
    expect(body.cbmap).toEqual([
      [12, 1],
      [12, 3],
      [7, 1],
      [7, 3],
      [0, 0],
    ]);
    expect([...body.K.data.subarray(5, 10), body.K.data[24], body.M.data[14]]).toEqual([2, 20, 6, 7, 0, 50, 0.3]);
    expect(body.nodesets).toEqual([{ number: 1, name: 'boundary', nodes: [12, 7] }]);
  });

  it("takes positions and sets from the job's deck", async () => {
    const { nodes, nodesets } = await load(SUBSTRUCTURE, DECK);
    expect([nodes.get(7), nodesets]).toEqual([[1, 2, 0], [{ number: 1, name: 'End', nodes: [7] }]]);
  });

  it('is read as CalculiX writes it, with a node for each direction', async () => {
    const { labels, matrices } = readSubstructure(fixture('calculix/bar-left.mtx'));
    const { K } = await loadBody({ file: fixture('calculix/bar.sti') });
    const place = labels.map(([node, direction]) => 3 * node + direction - 4);
    const { row, column, value } = matrices.get('STIFFNESS');
    expect(value.length).toBeGreaterThan(100);
    for (const [k, entry] of value.entries())
      expect(entry).toBeCloseTo(K.data[48 * place[row[k]] + place[column[k]]], 1);
  });

  it('has its viscous damping', async () => {
    const damping = SUBSTRUCTURE.slice(SUBSTRUCTURE.indexOf('*MATRIX,TYPE=MASS')).replace('MASS', 'VISCOUS DAMPING');
    const { C, M } = await load(SUBSTRUCTURE + damping);
    expect(C).toEqual(M);
  });

  it.each([
    [SUBSTRUCTURE.slice(0, -10), undefined, /a\.mtx:15: .*truncated/],
    [readFileSync(fixture('calculix/bar-left.mtx')), undefined, /no mass matrix.*MASS=YES/],
    [SUBSTRUCTURE + SUBSTRUCTURE, undefined, /second element/],
    [SUBSTRUCTURE.replace('**        -1\n', ''), undefined, /NODES=3, but/],
    [SUBSTRUCTURE, `${DECK}*Transform, nset=end\n0,1,0,-1,0,0`, /\*TRANSFORM turns the retained node 7/],
    [SUBSTRUCTURE, '*NODE\n7,0,0,0', /no node 12/],
    [DECK, undefined, /input deck, which holds no matrices/],
  ])('is refused when it is wrong: %#', async (text, deck, message) => {
    await expect(load(text, deck)).rejects.toThrow(message);
  });

  it('is read or refused when damaged', async () => {
    const file = join(scratch(), 'a.mtx');
    await fuzz('Abaqus substructure', SUBSTRUCTURE, (bytes) => {
      writeFileSync(file, bytes);
      return loadBody({ file });
    });
  });
});

describe('an input deck', () => {
  const deckOf = (text, others) => readDeck(join(scratch({ 'a.inp': text, ...others }), 'a.inp'));

  it('follows includes, generated sets and sets of sets', () => {
    const text =
      '*node,\n nset=All\n*INCLUDE, INPUT="my mesh\\nodes.txt"\n*NSET,NSET=Odd,GENERATE\n1,5,2\n*NSET,NSET=Both\nodd,2\n*NSET,NSET=BOTH\n4';
    const { nodes, sets } = deckOf(text, { 'my mesh/nodes.txt': '1, 1.D-1, , 3\n** A comment\n2,0,0,0' });
    expect(nodes.get(1)).toEqual([0.1, 0, 3]);
    expect([...sets.values()].map(({ name, nodes }) => `${name} ${[...nodes]}`)).toEqual([
      'All 1,2',
      'Odd 1,3,5',
      'Both 1,3,5,2,4',
    ]);
  });

  it.each([
    ['*NODE\n1, 0 0 0', /a\.inp:2: "0 0 0" is not a number/],
    ['*INCLUDE, INPUT=gone.msh', /"gone.msh" is missing/],
    ['*NODE, SYSTEM=C\n1,1,90,0', /rectangular coordinates only/],
    ['*NODE\n1\n*Instance, name=A\n0., 0., 1.', /moves an instance/],
    ['*NSET,NSET=A,GENERATE\n1,2000000000', /at most/],
  ])('refuses %j', (text, message) => {
    expect(() => deckOf(text)).toThrow(message);
  });
});

describe("CalculiX's matrices", () => {
  const job = Object.fromEntries(
    ['sti', 'mas', 'dof', 'inp'].map((suffix) => [`bar.${suffix}`, readFileSync(fixture(`calculix/bar.${suffix}`))]),
  );

  it.each(['sti', 'mas', 'dof'])('make a body, given the .%s file', async (suffix) => {
    const body = await loadBody({ file: fixture(`calculix/bar.${suffix}`) });
    const { mass, centre } = massProperties(body);
    expect([mass, ...centre]).toEqual(
      [7850 * 0.3 * 0.05 * 0.03, 0.15, 0.025, 0.015].map((value) => expect.closeTo(value, 10)),
    );
    expect(freeModes(body).rigid).toBe(6);
    expect(body.nodesets.map(({ name }) => name)).toEqual(['NALL', 'LEFT', 'RIGHT', 'MIDDLE']);
  });

  it('are named as truncated or incomplete', async () => {
    const loadJob = (files) => loadBody({ file: join(scratch(files), 'bar.sti') });
    for (const name of ['bar.sti', 'bar.mas', 'bar.dof']) {
      for (const cut of [2, 5, 12, 27, 100]) {
        await expect(loadJob({ ...job, [name]: job[name].subarray(0, -cut) })).rejects.toThrow(/truncated/);
      }
    }
    await expect(loadJob({ 'bar.sti': job['bar.sti'] })).rejects.toThrow(/bar\.mas is missing/);
  });

  it.each(['bar.sti', 'bar.dof', 'bar.inp'])('are read or refused when %s is damaged', async (name) => {
    const folder = scratch(job);
    await fuzz(
      `CalculiX, ${name}`,
      job[name],
      (bytes) => {
        writeFileSync(join(folder, name), bytes);
        return loadBody({ file: join(folder, 'bar.sti') });
      },
      40,
    );
  });
});
