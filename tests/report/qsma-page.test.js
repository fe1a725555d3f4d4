import { expect, test } from 'vitest';
import { qsma } from '../../src/analysis/qsma/qsma.js';
import { qsmaPage } from '../../src/report/qsma-page.js';
import { systemOf } from '../support/systems.js';

test('each modal coordinate has a curve of its own name', async () => {
  const files = { 'b.yaml': '{M: [1, 1, 1], K: [1, 4, 9], cbmap: [[0, 0], [0, 0], [7, 3]]}' };
  const system = await systemOf('bodies: {b: b.yaml}', { files });
  const { sections } = qsmaPage(qsma(system, { mode: 1, amplitude: [1, 1] }), system, []);
  const [{ charts }] = sections.find(({ title }) => title === 'Amplitude at the outputs').blocks;
  expect(charts[0].series.map(({ name }) => name)).toEqual(['b mode 1', 'b mode 2', 'b@7 z']);
});
