import { expect, test } from 'vitest';
import { workspace } from '../support/runs.js';

const ARM = '{M: [0, 2], K: [[3e3, -1e3], [-1e3, 1e3]], cbmap: [[1, 1], [2, 1]]}';

test.each([
  ['{at: arm@1, dir: x}, {at: arm@2, dir: x}', [expect.stringContaining('no mass: arm@1 x. ')]],
  ['{at: arm@2, dir: x}', []],
])('a run warns of the massless ones among %s', async (outputs, expected) => {
  const text = `
bodies: {arm: arm.yaml}
loads: [{at: arm@1, dir: x, type: sine, amplitude: 10, period: 0.2}]
outputs: [${outputs}]
solver: {end: 0.1}
`;
  const { run, warnings } = workspace(text, { 'arm.yaml': ARM });
  await run('out');
  expect(warnings).toEqual(expected);
});
