import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.{js,ts}'],
    globalSetup: 'tests/support/build.js',
    // Generous, so that a loaded machine fails nothing: speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: 2,
  },
});
