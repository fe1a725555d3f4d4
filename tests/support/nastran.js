// Writers of small Nastran files, for tests that cannot ship Nastran's own.

const fortran = (value) =>
  value
    .toExponential(9)
    .replace(/e([+-])(\d)$/, 'e$10$2')
    .toUpperCase()
    .padStart(16);

/** An OP4 text file of real matrices, given by name as lists of rows. */
export function op4Text(matrices) {
  const integers = (...values) => values.map((value) => String(value).padStart(8)).join('');
  const lines = Object.entries(matrices).flatMap(([name, rows]) => [
    `${integers(rows[0].length, rows.length, 1, 2)}${name.padEnd(8)}1P,5E16.9`,
    ...rows[0].flatMap((_, j) => [
      integers(j + 1, 1, rows.length),
      ...rows
        .map((row) => fortran(row[j]))
        .join('')
        .match(/.{1,80}/g),
    ]),
    integers(rows[0].length + 1, 1, 1),
    fortran(1),
  ]);
  return `${lines.join('\n')}\n`;
}

/** The same in binary, little-endian and BIGMAT, with words of 4 or 8 bytes. */
export function op4Binary(matrices, word = 4) {
  const bytes = (array) => Buffer.from(array.buffer);
  const integers = (...values) => bytes(word === 4 ? Int32Array.from(values) : BigInt64Array.from(values, BigInt));
  const record = (...parts) => {
    const length = bytes(Int32Array.of(Buffer.concat(parts).length));
    return Buffer.concat([length, ...parts, length]);
  };
  const letters = (name) => Buffer.from(name.padEnd(8).replace(/.{4}/g, (four) => four.padEnd(word)));
  return Buffer.concat(
    Object.entries(matrices).flatMap(([name, rows]) => {
      const words = (8 * rows.length) / word;
      return [
        record(integers(rows[0].length, -rows.length, 1, 2), letters(name)),
        ...rows[0].map((_, j) =>
          record(integers(j + 1, 0, words + 2, words + 1, 1), bytes(Float64Array.from(rows, (row) => row[j]))),
        ),
        record(integers(rows[0].length + 1, 1, 8 / word), bytes(Float64Array.of(1))),
      ];
    }),
  );
}

/** Symmetric matrices as Nastran punches them. `labels` gives each row's grid and component. */
export function dmigText(matrices, labels) {
  const wide = (...values) => values.map((value) => String(value).padStart(16)).join('');
  const lines = Object.entries(matrices).flatMap(([name, rows]) => [
    `DMIG    ${name.padEnd(8)}       0       6       2       0${String(rows.length).padStart(24)}`,
    ...labels.flatMap((column, j) => [
      `DMIG*   ${name.padEnd(16)}${wide(...column)}`,
      ...labels.slice(0, j + 1).map((row, i) => `*       ${wide(...row)}${fortran(rows[i][j]).replace('E', 'D')}`),
    ]),
  ]);
  return `${lines.join('\n')}\n`;
}
