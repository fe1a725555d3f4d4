import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { resolvePath } from './text.js';

/**
 * The file that a deck includes. `chain` is the main deck and then each file on the way to the including one.
 * Solvers look beside the main deck, and some beside the including file too.
 */
export function includedPath(quotedName: string, chain: readonly string[], place: string): string {
  const name = quotedName.trim().replace(/^(['"])(.*)\1$/, '$2');
  const path = [chain[0], chain[chain.length - 1]].map((file) => resolvePath(file, name)).find(existsSync);
  if (name === '' || path === undefined) {
    throw new InputError(`${place}: the included file "${name}" is missing. Put it beside ${chain[0]}.`);
  }
  if (chain.includes(path) || chain.length > LIMITS.includeDepth) {
    throw new InputError(
      `${place}: "${name}" includes itself, or includes nest more than ${LIMITS.includeDepth} deep.`,
    );
  }
  return path;
}

/** The file of the same job with another suffix, in small letters unless only capitals exist. */
export function siblingFile(path: string, suffix: string): string {
  const stem = path.slice(0, path.length - extname(path).length);
  return [stem + suffix, stem + suffix.toUpperCase()].find(existsSync) ?? stem + suffix;
}
