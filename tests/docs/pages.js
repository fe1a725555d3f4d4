import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/index.js';

const inDocs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));

/** The manual's pages, by their paths from the root. */
export const PAGES = ['README.md', ...inDocs.map((name) => `docs/${name}`)];

export const textOf = (page) => readFileSync(join(root, page), 'utf8');

const FENCE = /^( *)```(\w*)\n([\s\S]*?)^ *```$/gm;

export const proseOf = (page) => textOf(page).replace(FENCE, '');

/** A page's fenced blocks. `follows` is true where nothing stands between one and the last. */
export function blocksOf(page) {
  const text = textOf(page);
  return [...text.matchAll(FENCE)].map(({ 1: indent, 2: language, 3: code, index }) => ({
    language,
    code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
    follows: text.slice(0, index).endsWith('```\n\n'),
  }));
}
