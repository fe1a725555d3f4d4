// Follows each page as a reader would, in a copy of the example folders.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadBody } from '../../src/body/load.js';
import { loadSystem } from '../../src/system/load.js';
import { romsimHere } from '../support/in-process.js';
import { fixture, quickEnv, root, scratch } from '../support/index.js';
import { matBytes } from '../support/mat.js';
import { blocksOf, PAGES, textOf } from './pages.js';

/** Commands that install, test or time romsim, or that need another program or a cluster. */
const NOT_RUN = /^(git |npm (ci|install|link|test|run bench)|node bench|ccx )|--slurm|--collect/;

const EXAMPLE = 'systems/lap-joint.yaml';

/** Commands that make what a page takes for granted. */
const BEFORE = {
  'docs/matlab.md': `romsim run ${EXAMPLE}`,
  'docs/report.md': `romsim run ${EXAMPLE}`,
};

/** Stand-ins for the reader's own files. */
function readersFiles() {
  const copies = {
    'bracket.ncf': 'cases/bodies/cantilever.ncf',
    'bracket-out.exo': 'cases/bodies/cantilever-out.exo',
    'left.ncf': 'cases/bodies/lap-left.ncf',
    'left-out.exo': 'cases/bodies/lap-left-out.exo',
    ...Object.fromEntries(['inp', 'sti', 'mas', 'dof'].map((suffix) => [`bar.${suffix}`, `calculix/bar.${suffix}`])),
  };
  return {
    ...Object.fromEntries(Object.entries(copies).map(([name, source]) => [name, readFileSync(fixture(source))])),
    'beam.mat': matBytes({ M: [[1]], Kaa: [[4]], D: [[0.1]] }),
    'beam-map.csv': '8,3\n',
  };
}

/** What a reader has after `npm ci`. */
function freshClone() {
  const folder = scratch(readersFiles());
  for (const name of ['bodies', 'systems', 'scripts', 'package.json'])
    cpSync(join(root, name), join(folder, name), { recursive: true });
  for (const name of ['dist', 'node_modules', 'tests']) symlinkSync(join(root, name), join(folder, name));
  return folder;
}

/** Only the README runs the example for its whole second. Other pages take less of it, and sweep fewer points. */
const shortened = (text) =>
  text
    .replace('end: 1, segment: 0.5', 'end: 0.01, segment: 0.005')
    .replace('end: 0.1 }', 'end: 0.01 }')
    .replace(/--end 2\b/, '--end 0.02')
    .replace(/^romsim sweep systems\S+/, '$& --end 1e-5 --jobs 1')
    .replace('-0.2:7', '-0.2:2')
    .replace('--samples 200', '--samples 2');

const commandsOf = (code) =>
  code
    .replaceAll('\\\n', '')
    .split('\n')
    .filter((line) => line && !NOT_RUN.test(line))
    .map(shortened);

/** Each line shown must have been printed. "…" stands for anything. */
function expectShown(printed, shown) {
  for (const line of shown.split('\n').filter(Boolean)) {
    const parts = line.split('…').map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
    expect(printed).toMatch(new RegExp(`^${parts.join('.*')}$`, 'm'));
  }
}

/** A shell in a fresh clone. It gives what a command prints. If `strict`, neither that nor a report may warn. */
function terminal({ strict }) {
  let cwd = freshClone();
  const env = { ...quickEnv, PATH: dirname(process.execPath) + delimiter + process.env.PATH };
  const shell = (line) => spawnSync('sh', ['-c', line], { cwd, env, encoding: 'utf8' });
  const wordsOf = (line) => shell(`printf '%s\\0' ${line}`).stdout.split('\0').slice(1, -1);
  return {
    save: (name, text) => writeFileSync(join(cwd, name), text),
    async enter(line) {
      if (line.startsWith('cd ')) {
        cwd = join(cwd, line.slice(3));
        return '';
      }
      const { status, stdout, stderr } = line.startsWith('romsim ')
        ? await romsimHere(wordsOf(line), { cwd })
        : shell(line);
      expect(status, `${line}\n${stderr}`).toBe(0);
      if (!strict) return stdout;
      expect(stderr, line).toBe('');
      const page = /^Wrote (\S+\.html)/m.exec(stdout)?.[1];
      if (page) expect(readFileSync(join(cwd, page), 'utf8').match(/"kind":"warning"[^}]*/g), line).toBeNull();
      return stdout;
    },
  };
}

const isRunnable = ({ language, code }) => language === 'js' || (language === 'sh' && commandsOf(code).length > 0);

describe.skipIf(process.platform === 'win32')('the commands', () => {
  test.each(PAGES.filter((page) => blocksOf(page).some(isRunnable)))(
    'of %s work, and print what it shows',
    async (page) => {
      const { enter, save } = terminal({ strict: ['README.md', 'docs/tutorial.md'].includes(page) });
      if (page !== 'README.md') save(EXAMPLE, shortened(textOf(EXAMPLE)));
      if (BEFORE[page]) await enter(BEFORE[page]);
      let printed = '';
      for (const { language, code, follows } of blocksOf(page)) {
        const name = /^# (systems\/[\w-]+\.yaml)\n/.exec(code)?.[1];
        if (name) save(name, code);
        else if (language === 'sh') for (const line of commandsOf(code)) printed = await enter(line);
        else if (language === 'text' && follows) expectShown(printed, code);
        else if (language === 'js') {
          save('script.js', shortened(code));
          printed = await enter('node script.js');
        }
      }
    },
  );
});

test('each YAML example that needs no file of the reader loads', async () => {
  const examples = PAGES.flatMap(blocksOf).filter(({ language }) => language === 'yaml');
  const folder = freshClone();
  const path = join(folder, 'systems/example.yaml');
  const loaded = [];
  for (const { code } of examples) {
    const { M, bodies } = parse(code) ?? {};
    writeFileSync(path, code);
    if (Array.isArray(M)) loaded.push(await loadBody({ file: path }));
    else if (bodies && /bodies\/(lap-|isolator)/.test(code)) loaded.push(await loadSystem(path));
  }
  expect(loaded.length).toBeGreaterThanOrEqual(3);
});
