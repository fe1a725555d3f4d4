import { execFileSync } from 'node:child_process';

/** The tests drive the built command, so they build it first. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.js', '--quick'], { stdio: 'inherit' });
}
