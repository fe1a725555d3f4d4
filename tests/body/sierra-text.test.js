import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadBody } from '../../src/body/load.js';
import { cantilever } from '../support/bodies.js';
import { fuzz } from '../support/fuzz.js';
import { scratch } from '../support/index.js';

const SMALL = `NumC=2;
NumEig=1;
Kr=zeros(3,3);
Kr(1,1)=7.5e+04;
Kr(2,2)=2; Kr(3,3)=2;
Kr(2,3)=-2;
Kr(3,2)=-2;
Mr=[1 0.5 0; 0.5, 2, 0
 0 0 2];
% OutMap is the global node number
OutMap=zeros(1,2);
OutMap=[5 ... more follow
 6];
OTM=zeros(12,3);
OTM(8,1)=1.0D-01;
%{
Kr(1,1)=0;
%}
cbmap=[1 1
2 1
];
`;

const load = (text, mesh) => loadBody({ file: join(scratch({ 'cbr.m': text }), 'cbr.m'), mesh });

test.each([
  ['as written', SMALL],
  ['with CRLF, in UTF-16', Buffer.from(`\uFEFF${SMALL.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('reads the text form %s', async (_, text) => {
  const body = await load(text);
  expect([...body.K.data]).toEqual([75000, 0, 0, 0, 2, -2, 0, -2, 2]);
  expect([...body.M.data]).toEqual([1, 0.5, 0, 0.5, 2, 0, 0, 0, 2]);
  expect(body.cbmap).toEqual([
    [0, 0],
    [1, 1],
    [2, 1],
  ]);
  expect(body.nodesets).toEqual([{ number: 1, nodes: [1, 2] }]);
  expect([...(await body.recovery.rows([6]))[0].data.subarray(0, 6)]).toEqual([0, 0, 0, 0.1, 0, 0]);
});

test('with its mesh, the text form is the body that NetCDF gives', async () => {
  const binary = await loadBody(cantilever);
  const entries = (name, { data }) =>
    Array.from(data, (value, k) => `${name}(${Math.floor(k / 33) + 1},${(k % 33) + 1})=${value.toExponential()};`);
  const map = binary.cbmap.slice(12).map((row) => row.join(' '));
  const lines = [
    'NumEig=12;',
    'Kr=zeros(33,33);',
    ...entries('Kr', binary.K),
    'Mr=zeros(33);',
    ...entries('Mr', binary.M),
  ];
  const body = await load([...lines, 'cbmap=[', ...map, '];'].join('\n'), cantilever.mesh);
  for (const key of ['M', 'cbmap', 'nodesets']) expect(body[key]).toEqual(binary[key]);
  expect(body.recovery.nodes()).toHaveLength(246);
});

test.each([
  [/cbr\.m:22: only assignments of plain numbers/, `${SMALL}disp('hello')\n`],
  [/cbr\.m:4: "pi" is not a number/, SMALL.replace('7.5e+04', 'pi')],
  [/cbr\.m:4: only assignments/, SMALL.replace('7.5e+04', '2 * 3')],
  [/cbr\.m:15: this entry is outside OTM/, SMALL.replace('OTM(8,1)', 'OTM(8,4)')],
  [/cbr\.m:14: OTM is 99999999 by 3, which passes the limit/, SMALL.replace('(12,3)', '(99999999,3)')],
  [/Kr is not finite/, SMALL.replace('7.5e+04', 'NaN')],
  [/never closed. Is the file truncated/, SMALL.slice(0, -4)],
  [/has no cbmap. Is the file truncated/, SMALL.slice(0, SMALL.indexOf('cbmap'))],
  [/cbmap has the wrong size/, SMALL.replace('2 1\n', '')],
])('refuses: %s', (message, text) => expect(load(text)).rejects.toThrow(message));

test('a damaged file is read or refused', async () => {
  const file = join(scratch(), 'cbr.m');
  const read = (bytes) => {
    writeFileSync(file, bytes);
    return loadBody({ file });
  };
  expect((await fuzz('Sierra/SD text', SMALL, read)).refused).toBeGreaterThan(0);
});
