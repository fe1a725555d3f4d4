import { vi } from 'vitest';
import { runProgram } from '../../src/cli/program.js';

/** As `romsim`, but in this process, whose code is already loaded and compiled. */
export async function romsimHere(words, { cwd = '.' } = {}) {
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  const home = process.cwd();
  try {
    process.chdir(cwd);
    await runProgram(words.map(String), '');
    return { status: process.exitCode ?? 0, ...printed };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}
