// Builds dist/. With --quick it leaves out the type declarations, which only the package needs.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

// Libraries are bundled and split, so that a command loads only the code that its input needs.
async function bundleProgram() {
  await build({
    entryPoints: { romsim: 'src/cli/main.ts', index: 'src/index.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(manifest.dependencies),
    // Bundled CommonJS libraries call require().
    banner: { js: "import{createRequire as makeRequire}from'node:module';const require=makeRequire(import.meta.url);" },
    logLevel: 'warning',
  });
}

function emitDeclarations() {
  const flags = ['--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}

rmSync('dist', { recursive: true, force: true });
await bundleProgram();
if (!process.argv.includes('--quick')) emitDeclarations();
