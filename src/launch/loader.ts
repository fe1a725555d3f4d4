import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { packageFile } from '../package-file.js';

type Bundle = typeof import('./bundle.js');

const SOURCE = packageFile('dist/bundle.js');
// V8's own check is not enough: Node 20.12 accepts bytecode from 20.20, and then runs it wrongly.
const CODE_CACHE = packageFile(`dist/bundle-${process.version}-${process.platform}-${process.arch}.cache`);

let loaded: { script: Script; bundle: Bundle } | undefined;

/**
 * Runs the bundle from the bytecode that the build kept, which saves most of a short run's time. Any other version of
 * Node than the build's compiles the source as usual.
 */
export function loadBundle(): Bundle {
  if (!loaded) {
    const cachedData = existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined;
    // The bytecode keeps this name, so it is not a path on the machine that built it.
    const script = new Script(readFileSync(SOURCE, 'latin1'), { filename: 'romsim/dist/bundle.js', cachedData });
    const module = { exports: {} };
    // A script has no import() of its own.
    const importOutside = (specifier: string): Promise<unknown> => import(specifier);
    script.runInThisContext()(module, createRequire(SOURCE), pathToFileURL(SOURCE).href, importOutside);
    loaded = { script, bundle: module.exports as Bundle };
  }
  return loaded.bundle;
}

/** For the build: keeps the bytecode of every function that has run so far. */
export function keepBytecode(): void {
  if (loaded) writeFileSync(CODE_CACHE, loaded.script.createCachedData());
}
