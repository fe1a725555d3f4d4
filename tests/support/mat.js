import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { matFromData } from '../../src/formats/mat/from-data.js';
import { writeMat } from '../../src/formats/mat/write.js';

function bytesWrittenBy(write) {
  const folder = mkdtempSync(join(tmpdir(), 'romsim-'));
  try {
    write(join(folder, 'file.mat'));
    return readFileSync(join(folder, 'file.mat'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A MAT file's bytes, from matrices as lists of rows, text, and objects for structs. */
export const matBytes = (variables) => bytesWrittenBy((path) => writeMat(path, matFromData(variables).fields));

/** The same for version 7.3, from matrices alone. */
export async function mat73Bytes(matrices) {
  const { File, ready } = await import('h5wasm/node');
  await ready;
  const content = bytesWrittenBy((path) => {
    const file = new File(path, 'w');
    for (const [name, rows] of Object.entries(matrices)) {
      const data = Float64Array.from(rows[0].flatMap((_, column) => rows.map((row) => row[column])));
      file
        .create_dataset({ name, data, shape: [rows[0].length, rows.length] })
        .create_attribute('MATLAB_class', 'double');
    }
    file.close();
  });
  return Buffer.concat([Buffer.from(`${'MATLAB 7.3 MAT-file'.padEnd(124)}\x00\x02IM`.padEnd(512, '\0')), content]);
}
