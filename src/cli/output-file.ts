import { accessSync, constants, statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { InputError } from '../errors.js';
import { writeFailure } from '../formats/atomic-write.js';

/** The kind of file that a command writes, and so may write again without being forced. */
export interface Replaceable {
  /** With its article: "a body file". */
  readonly kind: string;
  isOfKind(path: string): boolean | Promise<boolean>;
  readonly force?: boolean;
}

/** An earlier output can be made again, but an input, or any other file, may be the only copy of someone's work. */
export async function checkOutput(output: string, inputs: readonly string[], replaceable: Replaceable): Promise<void> {
  const { kind, isOfKind, force } = replaceable;
  checkFolder(output);
  const identity = fileIdentity(output);
  if (!identity) return;
  if (inputs.some((input) => fileIdentity(input) === identity)) {
    throw new InputError(`${output}: the output would replace an input. Choose another name with -o.`);
  }
  if (force || (await isOfKind(output))) return;
  throw new InputError(`${output}: this exists, and is not ${kind}. Choose another name with -o, or add --force.`);
}

export function hasSuffix(path: string, ...suffixes: string[]): boolean {
  return suffixes.includes(extname(path).toLowerCase());
}

/** So that a long reduction or analysis is not lost for want of a place to write it. */
function checkFolder(output: string): void {
  try {
    accessSync(dirname(output), constants.W_OK);
  } catch (error) {
    throw writeFailure(output, error);
  }
}

/** The same for every path to one file, and nothing for a file that holds nothing or cannot be reached. */
function fileIdentity(path: string): string | undefined {
  try {
    const status = statSync(path, { bigint: true });
    return status.isFile() && status.size === 0n ? undefined : `${status.dev} ${status.ino}`;
  } catch {
    return undefined;
  }
}
