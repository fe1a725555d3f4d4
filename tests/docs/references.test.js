// What the pages name must exist: files, headings, commands, flags, keys and limits.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { LIMITS } from '../../src/limits.js';
import { bodySchema, systemSchema } from '../../src/system/schema.js';
import { root } from '../support/index.js';
import { blocksOf, PAGES, proseOf, textOf } from './pages.js';

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) => [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target);

test.each([...PAGES, 'responses/README.md'])('the links of %s resolve', (page) => {
  const broken = linksOf(page).filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the files of the project that pages name exist', () => {
  const named = PAGES.flatMap((page) => textOf(page).match(/(?<![\w/])(src|tests|bench|scripts)\/[\w/.-]*\w/g) ?? []);
  expect(named).toContain('src/limits.ts');
  expect(named.filter((path) => !existsSync(join(root, path)))).toEqual([]);
});

test('the README lists every page', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
});

test('docs/limits.md gives every limit, and no other', () => {
  const rows = [...textOf('docs/limits.md').matchAll(/\| ([\d,]+) +\| `(\w+)`/g)];
  expect(Object.fromEntries(rows.map(([, size, name]) => [name, Number(size.replaceAll(',', ''))]))).toEqual(LIMITS);
});

test('every YAML example, whole or in part, fits a schema', () => {
  const ajv = new Ajv({ strict: false, code: { optimize: false } });
  const [isSystem, isBody] = [systemSchema(), bodySchema()].map((schema) => ajv.compile(schema));
  const bodies = { a: 'a.nc' };
  const fits = (data) =>
    isSystem({ bodies, ...data }) ||
    isBody({ M: [1], K: [1], ...data }) ||
    isSystem({ bodies, loads: data }) ||
    isSystem({ bodies, interfaces: [{ master: 'a', slave: 'ground', normal: 'x', elements: data }] });
  const examples = PAGES.flatMap(blocksOf).filter(({ language }) => language === 'yaml');
  expect(examples.length).toBeGreaterThan(20);
  expect(examples.map(({ code }) => code).filter((code) => !fits(parse(code)))).toEqual([]);
  expect(fits({ solver: { ned: 1 } })).toBe(false);
});
