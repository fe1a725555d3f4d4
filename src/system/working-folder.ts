import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically, writeFailure } from '../formats/atomic-write.js';
import { makeFolderFor } from '../formats/make-folder.js';
import { packageFile } from '../package-file.js';
import { bodySchema, systemSchema } from './schema.js';

export const EXAMPLE_SYSTEM = join('systems', 'example.yaml');

/** Copies the template into a folder, with what editors need to check its files. Files that exist are kept. */
export function makeWorkingFolder(folder: string): { written: string[]; kept: string[] } {
  const written: string[] = [];
  const kept: string[] = [];
  for (const [name, content] of [...templateFiles(), ...editorFiles()]) {
    (writeIfAbsent(join(folder, name), content) ? written : kept).push(name);
  }
  return { written, kept };
}

function writeIfAbsent(path: string, content: string): boolean {
  makeFolderFor(path);
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return false;
  } catch (error) {
    throw writeFailure(path, error);
  }
  writeAtomically(path, content);
  return true;
}

function templateFiles(): [name: string, content: string][] {
  const template = packageFile('template');
  return readdirSync(template, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(template, name)).isFile())
    .sort()
    .map((name) => [name, readFileSync(join(template, name), 'utf8')]);
}

function editorFiles(): [name: string, content: string][] {
  const paths = { romsim: [packageFile('dist/types/index.d.ts')] };
  const compilerOptions = {
    target: 'es2023',
    module: 'preserve',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    paths,
  };
  return Object.entries({
    [join('.romsim', 'system.schema.json')]: systemSchema(),
    [join('.romsim', 'body.schema.json')]: bodySchema(),
    [join('nlelements', 'tsconfig.json')]: { compilerOptions },
  }).map(([name, value]) => [name, `${JSON.stringify(value, null, 2)}\n`]);
}
