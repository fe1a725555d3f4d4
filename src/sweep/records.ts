import { existsSync } from 'node:fs';
import { InputError } from '../errors.js';
import { writeAtomically } from '../formats/atomic-write.js';
import { readText } from '../formats/text.js';

const FORMAT_VERSION = 1;

/** The JSON files that a sweep keeps for itself. Each says what it is, and in which version of the format. */
export function writeRecord(path: string, kind: string, content: object): void {
  writeAtomically(path, `${JSON.stringify({ romsim_file: kind, format_version: FORMAT_VERSION, ...content })}\n`);
}

/** Undefined where the file is absent, damaged or someone else's. */
export function readRecord<Content>(
  path: string,
  kind: string,
  isWhole: (content: Partial<Content>) => boolean,
): Content | undefined {
  const { romsim_file, format_version, ...content } = parseObject(path);
  if (romsim_file !== kind) return undefined;
  if (Number(format_version) > FORMAT_VERSION) {
    throw new InputError(
      `${path}: this file has format version ${format_version}, and this romsim reads up to ${FORMAT_VERSION}. Update romsim.`,
    );
  }
  return isWhole(content as Partial<Content>) ? (content as Content) : undefined;
}

function parseObject(path: string): Record<string, unknown> {
  try {
    return existsSync(path) ? Object(JSON.parse(readText(path))) : {};
  } catch {
    return {};
  }
}

export function isMapping(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}
