// Builds dist/. With --quick it leaves out the type declarations, which only the package needs.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

const FOR_NODE = {
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  define: { 'import.meta.url': 'moduleUrl' },
  logLevel: 'warning',
};

/** Makes imports of a module refer to the file that `bundleApart` makes of it. */
const keptApart = (name) => ({
  name,
  setup: (bundler) =>
    bundler.onResolve({ filter: new RegExp(`^\\./${name}\\.js$`) }, () => ({ path: `./${name}.cjs`, external: true })),
});

// One script holds the program and its libraries, as a function that src/launch/loader.ts calls.
async function bundleProgram() {
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: ['src/launch/bundle.ts'],
    external: Object.keys(manifest.dependencies),
    // The same parser as ES modules, which start faster than its CommonJS build.
    alias: { yaml: './node_modules/yaml/browser/index.js' },
    plugins: [keptApart('mathjs-parser')],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  // Only what lies outside the bundle is still imported.
  const linked = outputFiles[0].text.replaceAll('await import(', 'await importOutside(');
  // The loader reads one byte a character, and esbuild leaves regular expressions as they were written.
  const code = linked.replace(
    /[\u0080-\uffff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync('dist/bundle.js', `(function (module, require, moduleUrl, importOutside) {${code}\n})`);
  return metafile;
}

// The bundled libraries' licences travel with their code.
function writeLicences(metafiles) {
  const inputs = metafiles.flatMap(({ outputs }) =>
    Object.values(outputs).flatMap((output) => Object.keys(output.inputs)),
  );
  const folders = new Set(inputs.flatMap((path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} (${license})`, ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8'))].join('\n\n');
  });
  writeFileSync('dist/THIRD-PARTY.txt', notices.join(`\n\n${'-'.repeat(80)}\n\n`));
}

// The command and the loader are CommonJS, which Node starts sooner. mathjs is large, and few inputs need it.
async function bundleApart() {
  const { metafile } = await build({
    ...FOR_NODE,
    entryPoints: {
      romsim: 'src/launch/romsim.ts',
      loader: 'src/launch/loader.ts',
      'mathjs-parser': 'src/signals/formula/mathjs-parser.ts',
    },
    metafile: true,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    banner: { js: `'use strict';const moduleUrl = require('node:url').pathToFileURL(__filename).href;` },
    plugins: [keptApart('loader')],
  });
  return metafile;
}

// An ES module for each of the bundle's other faces.
async function writeFaces() {
  const { loadBundle } = await import('../dist/loader.cjs');
  for (const [file, face] of Object.entries({ 'index.js': 'library', 'sweep-worker.js': 'sweepWorker' })) {
    const names = Object.keys(await loadBundle()[face]()).join(', ');
    const text = `import { loadBundle } from './loader.cjs';\nexport const { ${names} } = await loadBundle().${face}();\n`;
    writeFileSync(`dist/${file}`, text);
  }
}

// The report's script and style, which renderPage puts into every page. uPlot's licence travels with its code.
async function bundleReport() {
  await build({
    entryPoints: [
      { in: 'src/report/browser/main.ts', out: 'page' },
      { in: 'src/report/browser/style.css', out: 'page' },
    ],
    outdir: 'dist/report',
    bundle: true,
    minify: true,
    target: 'es2022',
    banner: { js: `/* Includes uPlot.\n${readFileSync('node_modules/uplot/LICENSE', 'utf8').replaceAll('\r', '')}*/` },
    logLevel: 'warning',
  });
}

// The compiler takes seconds to load, so its output is kept for as long as its input is the same.
function compileKernels() {
  const folder = 'src/linalg/assembly';
  const flags = ['-O3', '--converge', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert'];
  const hash = createHash('sha1').update(flags.join() + manifest.devDependencies.assemblyscript);
  for (const name of readdirSync(folder)) hash.update(readFileSync(`${folder}/${name}`));
  const kept = `node_modules/.cache/romsim/${hash.digest('hex')}.wasm`;
  if (!existsSync(kept)) {
    const compiler = 'node_modules/assemblyscript/bin/asc.js';
    execFileSync(process.execPath, [compiler, `${folder}/index.ts`, ...flags, '-o', kept], { stdio: 'inherit' });
  }
  copyFileSync(kept, 'dist/kernels.wasm');
}

// The schemas follow from the same declarations as the program's own checks, so they are made by running those.
async function writeSchemas() {
  const { systemSchema, bodySchema } = await import('../dist/index.js');
  writeFileSync('dist/system.schema.json', JSON.stringify(systemSchema()));
  writeFileSync('dist/body.schema.json', JSON.stringify(bodySchema()));
}

function emitDeclarations() {
  const flags = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
  // Only those that the library's own declarations reach are kept.
  const reached = new Set([join('dist/types/index.d.ts')]);
  for (const file of reached) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]+)\.js['"]/g)) {
      reached.add(join(dirname(file), `${path}.d.ts`));
    }
  }
  const kept = [...reached].map((file) => [file, readFileSync(file)]);
  rmSync('dist/types', { recursive: true });
  for (const [file, text] of kept) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeLicences([await bundleProgram(), await bundleApart()]);
await writeFaces();
await bundleReport();
compileKernels();
await writeSchemas();
execFileSync(process.execPath, ['scripts/warm-up.js'], { stdio: 'pipe' });
if (!process.argv.includes('--quick')) emitDeclarations();
