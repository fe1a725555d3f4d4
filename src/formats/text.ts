import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** The refusal that a failure to open or read a file amounts to. */
export function unreadableFile(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const reasons: Record<string, string> = {
    ENOENT: 'there is no such file. Check its name and folder.',
    ENOTDIR: 'there is no such file, since part of its path is not a folder.',
    EISDIR: 'this is a folder. Name a file inside it.',
    EACCES: 'you do not have permission to read this file.',
    EPERM: 'you do not have permission to read this file.',
    EBUSY: 'another program has locked this file. Close it there, and try again.',
  };
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`${path}: ${reasons[code] ?? `this file cannot be read (${message}).`}`);
}

/** A whole file. One that is missing, unreadable or larger than `limit` bytes is refused by name. */
export function readBytes(path: string, limit: number = LIMITS.fileBytes): Buffer {
  try {
    const status = statSync(path);
    if (status.isCharacterDevice() || status.isBlockDevice()) {
      throw new InputError(`${path}: this is a device. Name a file.`);
    }
    if (status.size > limit) throw tooLarge(path, status.size, limit);
    return readFileSync(path);
  } catch (error) {
    throw unreadableFile(path, error);
  }
}

function tooLarge(path: string, size: number, limit: number): InputError {
  const [has, most] = [size, limit].map((bytes) => Math.ceil(bytes / 1e6));
  return new InputError(`${path}: this file holds ${has} MB, and the limit for its kind is ${most} MB.`);
}

/** A text file, as `decodeText` gives it. */
export function readText(path: string, limit: number = LIMITS.textBytes): string {
  return decodeText(readBytes(path, limit), path);
}

/** Text in UTF-8, UTF-16 or the Western Windows code page, with no byte-order mark and with \n for each line end. */
export function decodeText(bytes: Uint8Array, path: string): string {
  if (bytes.length > LIMITS.textBytes) throw tooLarge(path, bytes.length, LIMITS.textBytes);
  let text = decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (text.includes('\0')) throw new InputError(`${path}: this is not a text file. Save it as UTF-8 text.`);
  // Old DOS programs end a file with control-Z.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  text = text.replace(/^\uFEFF+/, '');
  return text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) {
    const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    return (order === 'big' ? pairs.swap16() : pairs).toString('utf16le');
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const latin = bytes.toString('latin1', marked ? 3 : 0);
    return latin.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

/** Bytes 0x80 to 0x9f, where the code page departs from Latin-1. Node's own decoder differs between versions. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Without a mark, UTF-16 shows in the zero byte that each ASCII character has on one side. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const length = Math.min(bytes.length, 2000);
  const zeros = [0, 0];
  for (let k = 0; k < length; k++) if (bytes[k] === 0) zeros[k % 2]++;
  if (Math.max(...zeros) <= length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'little' : 'big';
}

/** One line, with spaces up to the next tab stop in place of each tab. */
export function expandTabs(line: string, width: number): string {
  if (!line.includes('\t')) return line;
  return line.split('\t').reduce((done, next) => done + ' '.repeat(width - (done.length % width)) + next);
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;

/** A finite decimal number, with Fortran's 1.0D+06 and a typeset minus sign allowed; undefined for anything else. */
export function parseNumber(text: string): number | undefined {
  // Fractions need no further look. Among whole numbers, Number() would also take 0x10 and a blank.
  const direct = Number(text);
  if (Number.isFinite(direct) && !Number.isInteger(direct)) return direct;
  const plain = text.trim().replaceAll('\u2212', '-');
  if (!DECIMAL.test(plain)) return undefined;
  const value = Number(plain) || Number(plain.replace(/[dD]/, 'e'));
  return Number.isFinite(value) ? value : undefined;
}

/** Where `path` leads when `namingFile` names it. Backslashes separate folders, as they do on Windows. */
export function resolvePath(namingFile: string, path: string): string {
  const locate = (name: string): string => (isAbsolute(name) ? name : join(dirname(namingFile), name));
  const literal = locate(path);
  return !path.includes('\\') || existsSync(literal) ? literal : locate(path.replaceAll('\\', '/'));
}
