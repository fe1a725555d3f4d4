import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** A folder's own time changes when a file leaves it. */
const within = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name))];
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The tests drive the built command, so they build it first, unless it is newer than all that it is made from. */
export default function setup() {
  const built = changed('dist/types/index.d.ts');
  const sources = ['package.json', 'package-lock.json', ...within('src'), ...within('scripts')];
  if (sources.some((path) => changed(path) >= built)) {
    execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  }
}
