import { existsSync } from 'node:fs';
import { InputError } from '../errors.js';
import { matVersion } from './mat/signature.js';
import { describeVariables, flatten, isNumeric, type MatVariables, namedMatrix } from './mat/value.js';
import { isMatrixMarket, parseMatrixMarket } from './matrix-market.js';
import { isComplex, type StoredMatrix, sizeOf } from './stored-matrix.js';
import { decodeText, readBytes } from './text.js';

export interface MatrixChoice {
  /** The variable to take from a MAT file of several when none is named, such as "K". */
  readonly role?: string;
}

/** Splits `model.mat:K`, `model.mat#K` or `model.mat:rom.K`, unless a file has that very name. */
function splitVariable(reference: string): { path: string; variable?: string } {
  const match = /^(.{2,})[:#]\s*([A-Za-z][\w.]*)$/.exec(reference);
  return match && !existsSync(reference) ? { path: match[1], variable: match[2] } : { path: reference };
}

/** A real matrix from a Matrix Market, MAT or delimited text file, told by its first bytes. A sparse one stays sparse. */
export async function readStoredMatrix(reference: string, choice: MatrixChoice = {}): Promise<StoredMatrix> {
  const { path, variable } = splitVariable(reference);
  const matrix = await parseMatrix(readBytes(path), path, variable, choice);
  if (isComplex(matrix)) throw new InputError(`${reference}: this matrix is complex. Give a real one.`);
  return matrix;
}

async function parseMatrix(
  bytes: Buffer,
  path: string,
  variable: string | undefined,
  { role }: MatrixChoice,
): Promise<StoredMatrix> {
  if (matVersion(bytes)) {
    const { readMat } = await import('./mat/read.js');
    const variables = flatten(await readMat(path, bytes));
    return namedMatrix(variables, variable ?? soleMatrix(variables, role, path), path);
  }
  if (variable) throw new InputError(`${path}: this is not a MAT file, so it has no variable "${variable}".`);
  const text = decodeText(bytes, path);
  if (isMatrixMarket(text)) return parseMatrixMarket(text, path);
  return (await import('./csv/read.js')).parseGrid(text, path).array;
}

/** The names of matrices that have a meaning of their own, and so never stand in for another. */
const ROLES = ['M', 'C', 'K'];

function soleMatrix(variables: MatVariables, role: string | undefined, path: string): string {
  if (role && variables.has(role)) return role;
  const numeric = [...variables].filter(
    ([, value]) => isNumeric(value) && (variables.size === 1 || sizeOf(value.shape) > 1),
  );
  if (numeric.length === 1 && !(role && ROLES.includes(numeric[0][0]))) return numeric[0][0];
  const cure = `Name the variable after a colon, as in ${path}:${numeric[0]?.[0] ?? 'K'}.`;
  throw new InputError(
    `${path}: it is not clear which variable${role ? ` is ${role}` : ' to read'}. ${cure} ${describeVariables(variables)}`,
  );
}
