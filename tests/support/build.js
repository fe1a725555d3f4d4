import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Where the tests find src/ as plain JavaScript. */
export const MODULES = '.modules';

/** A folder's own time changes when a file leaves it. */
const within = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name))];
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Some tests drive the built command, so it must be newer than all that it is made from. */
function buildCommand() {
  const built = changed('dist/types/index.d.ts');
  const sources = ['package.json', 'package-lock.json', ...within('src'), ...within('scripts')];
  if (sources.some((path) => changed(path) >= built)) {
    execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  }
}

async function buildModules() {
  rmSync(MODULES, { recursive: true, force: true });
  const entryPoints = within('src').filter((path) => path.endsWith('.ts') && !path.includes('assembly'));
  await build({ entryPoints, outbase: 'src', outdir: MODULES, target: 'node20', sourcemap: 'inline' });
  // mathjs as published is hundreds of files, which take seconds to load.
  writeFileSync(`${MODULES}/signals/formula/mathjs-parser.js`, "export * from '../../../dist/mathjs-parser.cjs';");
}

export default async function setup() {
  buildCommand();
  await buildModules();
}
