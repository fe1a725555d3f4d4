import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AnalysisError, InputError } from '../../src/errors.js';
import { isPartialFile, writeAtomically } from '../../src/formats/atomic-write.js';
import { scratch } from '../support/index.js';

test('the path holds the old content until the new is whole', () => {
  const folder = scratch({ 'a.txt': 'old' });
  const path = join(folder, 'a.txt');
  writeAtomically(path, (append) => {
    append('né');
    expect(readFileSync(path, 'utf8')).toBe('old');
    expect(readdirSync(folder).filter(isPartialFile)).toHaveLength(1);
    append(Uint8Array.of(119));
  });
  expect(readFileSync(path, 'utf8')).toBe('néw');
  expect(readdirSync(folder)).toEqual(['a.txt']);
});

test('a full disk is named, and nothing is left behind', () => {
  const folder = scratch({ 'a.txt': 'old' });
  const fill = () =>
    writeAtomically(join(folder, 'a.txt'), () => {
      throw Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'write' });
    });
  expect(fill).toThrow(AnalysisError);
  expect(fill).toThrow(/a\.txt: cannot be written: the disk is full/);
  expect(readdirSync(folder)).toEqual(['a.txt']);
});

test.each([
  ['missing/a', /its folder does not exist/],
  ['folder', /it is a folder/],
  ['folder/file/a', /is a file, not a folder/],
])('the path %s is refused', (name, reason) => {
  const write = () => writeAtomically(join(scratch({ 'folder/file': '' }), name), 'text');
  expect(write).toThrow(InputError);
  expect(write).toThrow(reason);
});
