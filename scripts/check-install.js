// Installs the last commit as users do, from a tarball and from a git URL, outside the checkout, and uses each.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const scratch = mkdtempSync(join(tmpdir(), 'romsim-install-'));
const clone = join(scratch, 'clone');

const TYPED_SCRIPT = `import { historyOf, InputError, loadSystem, modes, readResponses, type RunResult, runSystem } from 'romsim';

const system = await loadSystem('systems/example.yaml', { solver: { end: 0.01 } });
const result: RunResult = await runSystem(system, { out: 'scripted' });
const history: Float64Array = historyOf((await readResponses(result.files)).displacement, 0);
const refused = await loadSystem('absent.yaml').catch((error: unknown) => error instanceof InputError);
console.log(result.status, history.length, (await modes(system)).frequencies[0] > 0, refused);

// @ts-expect-error The declarations are not just \`any\`.
void system.noSuchField;
`;

const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe' });
const npm = (cwd, ...words) => run(cwd, 'npm', ...words, '--no-audit', '--no-fund');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

function checkLockfile() {
  for (const [name, { resolved, license, dev, hasInstallScript }] of Object.entries(
    readJson(clone, 'package-lock.json').packages,
  )) {
    assert(!resolved, `The lockfile names a host for ${name}.`);
    assert(!/GPL/.test(license ?? ''), `${name} is under ${license}.`);
    assert(dev || !hasInstallScript, `${name} runs a script when it is installed.`);
  }
}

function pack() {
  const [{ filename, files, size }] = JSON.parse(npm(clone, 'pack', '--json', '--pack-destination', scratch));
  for (const { path } of files) {
    assert.match(path, /^(dist\/|template\/|package\.json$|README\.md$)/);
    const content = readFileSync(join(clone, path), 'latin1');
    for (const folder of [scratch, process.cwd()]) assert(!content.includes(folder), `${path} names ${folder}.`);
  }
  console.log(`Packed ${files.length} files in ${Math.round(size / 1000)} kB.`);
  return join(scratch, filename);
}

function checkInstall(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  npm(folder, 'install', source);

  const romsim = (...words) => run(folder, join(folder, 'node_modules/.bin/romsim'), ...words);
  romsim('init');
  assert.match(romsim('inspect', 'systems/example.yaml'), /cubic-spring\.ts/);
  assert.match(romsim('run', 'systems/example.yaml'), /Wrote responses.example-1-resp\.nc/);
  romsim('report', 'responses', '-o', 'example.html');
  assert.match(readFileSync(join(folder, 'example.html'), 'utf8'), /Ring-down/);
  // This reaches what lies outside the bundle: the worker, its pool and the expression parser.
  romsim('sweep', 'systems/example.yaml', '--vary', 'Fs=100,200', '--set', 'blow=2*Fs', '--end', '0.01', '--out', 's');

  // The compiler comes from the clone, so that nothing but romsim is installed here.
  assert(!existsSync(join(folder, 'node_modules/@types')));
  const tsc = (...words) => run(folder, process.execPath, join(clone, 'node_modules/typescript/bin/tsc'), ...words);
  writeFileSync(join(folder, 'script.ts'), TYPED_SCRIPT);
  tsc('script.ts', '--strict', '--target', 'es2022', '--module', 'nodenext');
  assert.equal(run(folder, process.execPath, 'script.js'), 'done 101 true true\n');
  tsc('--project', 'nlelements');
  console.log(`From the ${name}: init, run with a TypeScript plug-in, report, sweep and a typed script work.`);
}

try {
  run('.', 'git', 'clone', '.', clone);
  checkLockfile();
  npm(clone, 'ci');
  checkInstall('tarball', pack());
  checkInstall('git URL', `git+${pathToFileURL(clone)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
