// A steel block of eight-node bricks as a CalculiX deck, with the node sets LEFT, RIGHT and MIDDLE.

/** `cells` counts the elements along x, y and z. `step` is the text between *STEP and *END STEP. */
export function blockDeck({ cells, size, type = 'C3D8', step = '*FREQUENCY, SOLVER=MATRIXSTORAGE' }) {
  const [nx, ny, nz] = cells;
  const face = (ny + 1) * (nz + 1);
  const id = (i, j, k) => 1 + i * face + j * (nz + 1) + k;
  const nodes = [];
  const elements = [];
  for (let i = 0; i <= nx; i++) {
    for (let j = 0; j <= ny; j++) {
      for (let k = 0; k <= nz; k++) {
        const position = [i, j, k].map((index, axis) => Number(((index * size[axis]) / cells[axis]).toPrecision(12)));
        nodes.push([id(i, j, k), ...position].join(', '));
        if (i === nx || j === ny || k === nz) continue;
        const ring = (level) => [id(i, j, level), id(i + 1, j, level), id(i + 1, j + 1, level), id(i, j + 1, level)];
        elements.push([elements.length + 1, ...ring(k), ...ring(k + 1)].join(', '));
      }
    }
  }
  return `*NODE, NSET=NALL
${nodes.join('\n')}
*ELEMENT, TYPE=${type}, ELSET=EALL
${elements.join('\n')}
*NSET, NSET=LEFT, GENERATE
1, ${face}
*NSET, NSET=RIGHT, GENERATE
${id(nx, 0, 0)}, ${id(nx, ny, nz)}
*NSET, NSET=MIDDLE
${id(nx >> 1, 0, 0)}, ${id(nx >> 1, ny, nz)}
*MATERIAL, NAME=STEEL
*ELASTIC
2.1e11, 0.3
*DENSITY
7850.
*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL
*STEP
${step}
*END STEP
`;
}
