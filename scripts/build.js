// Builds dist/. With --quick it leaves out the type declarations, which only the package needs.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

// Libraries are bundled and split, so that a command loads only the code that its input needs.
async function bundleProgram() {
  await build({
    entryPoints: { romsim: 'src/cli/main.ts', index: 'src/index.ts', 'sweep-worker': 'src/sweep/worker.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(manifest.dependencies),
    // The same parser as ES modules, which start faster than its CommonJS build.
    alias: { yaml: './node_modules/yaml/browser/index.js' },
    // Bundled CommonJS libraries call require().
    banner: { js: "import{createRequire as makeRequire}from'node:module';const require=makeRequire(import.meta.url);" },
    logLevel: 'warning',
  });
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
}

rmSync('dist', { recursive: true, force: true });
await bundleProgram();
await bundleReport();
compileKernels();
await writeSchemas();
if (!process.argv.includes('--quick')) emitDeclarations();
