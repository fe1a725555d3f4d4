import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { readBytes } from '../text.js';
import { parseLevel5 } from './level5.js';
import { matVersion } from './signature.js';
import type { MatVariables } from './value.js';

const FAULTS = {
  '4': 'this is a MAT file of version 4. Load it and save it again with -v7.',
  octave: "this is Octave's own format, not a MAT file. Save it again with save -v7.",
  truncated: 'this MAT file is truncated or damaged. Copy or save it again.',
  foreign: 'this is not a MAT file. Write one with save -v7, or with scipy.io.savemat.',
};

/** The variables of a MAT file of version 5, 7 or 7.3. Given `content`, the path serves only to name it in messages. */
export async function readMat(path: string, content?: Uint8Array): Promise<MatVariables> {
  const bytes = content ? Buffer.from(content.buffer, content.byteOffset, content.length) : readBytes(path);
  const version = matVersion(bytes);
  if (version === '5') return parseLevel5(bytes, path);
  if (version !== '7.3') throw new InputError(`${path}: ${FAULTS[version ?? 'foreign']}`);
  const { readVersion73 } = await import('./version73.js');
  return content ? throughTemporaryFile(bytes, path, readVersion73) : readVersion73(path);
}

/** HDF5 reads only from files. */
async function throughTemporaryFile<T>(bytes: Buffer, path: string, read: (copy: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'romsim-'));
  const copy = join(folder, 'copy.mat');
  try {
    writeFileSync(copy, bytes);
    return await read(copy);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replace(copy, () => path)) : error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
