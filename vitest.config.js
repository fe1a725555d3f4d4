import { dirname, join, resolve, sep } from 'node:path';
import { defineConfig } from 'vitest/config';
import { MODULES } from './tests/support/build.js';

const [source, modules] = ['src', MODULES].map((folder) => join(import.meta.dirname, folder) + sep);

/** Node itself loads what a test imports from src/. Vitest's own loader puts a getter behind every imported name. */
const nativeSource = {
  name: 'native-source',
  enforce: 'pre',
  resolveId(id, importer) {
    const path = importer && id.startsWith('.') ? resolve(dirname(importer), id) : '';
    return path.startsWith(source) ? modules + path.slice(source.length).replace(/\.ts$/, '.js') : undefined;
  },
};

export default defineConfig({
  plugins: [nativeSource],
  test: {
    include: ['tests/**/*.test.{js,ts}'],
    globalSetup: 'tests/support/build.js',
    server: { deps: { external: [new RegExp(`/\\${MODULES}/`)] } },
    // Generous, so that a busy machine fails nothing: speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    isolate: false,
    maxWorkers: 2,
  },
});
