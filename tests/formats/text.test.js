import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeText, parseNumber, readText, resolvePath } from '../../src/formats/text.js';
import { scratch } from '../support/index.js';

const TEXT = 'µ = 0.3 – dry\nk: 1e9\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16', utf16(`\uFEFF${TEXT}`)],
  ['big-endian UTF-16', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16 without a mark', utf16(TEXT)],
  ['big-endian UTF-16 without a mark', utf16(TEXT).swap16()],
  ['the Windows code page', Buffer.from(TEXT.replace('–', '\x96'), 'latin1')],
  ['CRLF and control-Z', Buffer.from(`${TEXT.replaceAll('\n', '\r\n')}\x1a`)],
  ['CR alone', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('%s gives the same text', (_, bytes) => {
  expect(decodeText(bytes, 'f')).toBe(TEXT);
});

test('what is not a text file is named as such', () => {
  const folder = scratch({ binary: Buffer.from('CDF\x02\0\0\0\0\0\0\0\x0a'), long: 'x'.repeat(20) });
  expect(() => readText(join(folder, 'binary'))).toThrow('not a text file');
  expect(() => readText(join(folder, 'absent'))).toThrow('absent: there is no such file');
  expect(() => readText(folder)).toThrow('this is a folder');
  expect(() => readText(join(folder, 'long'), 10)).toThrow('limit');
});

test('numbers', () => {
  expect(['1.0D+06', ' -.5d-1 ', '+3.', '\u22122', '0'].map(parseNumber)).toEqual([1e6, -0.05, 3, -2, 0]);
  for (const text of ['', '1,5', '0x10', 'NaN', 'Infinity', '1e999', '1-2', '1e'])
    expect(parseNumber(text)).toBeUndefined();
});

test('a path is relative to the file that names it, with either slash', () => {
  expect(resolvePath('/a/systems/s.yaml', '..\\my bodies\\b.nc')).toBe('/a/my bodies/b.nc');
  expect(resolvePath('/a/s.yaml', '/b/c.nc')).toBe('/b/c.nc');
});
