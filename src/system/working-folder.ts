import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeAtomically, writeFailure } from '../formats/atomic-write.js';
import { makeFolder } from '../formats/make-folder.js';
import { packageFile } from '../package-file.js';
import { bodySchema, systemSchema } from './schema.js';

export const EXAMPLE_SYSTEM = join('systems', 'example.yaml');

/** Copies the template into a folder, with what editors need to check its files. Files that exist are kept. */
export function makeWorkingFolder(folder: string): { written: string[]; kept: string[] } {
  const result = { written: [] as string[], kept: [] as string[] };
  for (const [name, content] of [...templateFiles(), ...editorFiles()]) {
    const path = join(folder, name);
    try {
      makeFolder(dirname(path));
      const exists = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
      if (!exists) writeAtomically(path, content);
      result[exists ? 'kept' : 'written'].push(name);
    } catch (error) {
      // Making a folder fails with EEXIST where a file has its name.
      throw writeFailure(
        path,
        (error as NodeJS.ErrnoException).code === 'EEXIST' ? Object.assign(error as Error, { code: 'ENOTDIR' }) : error,
      );
    }
  }
  return result;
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
