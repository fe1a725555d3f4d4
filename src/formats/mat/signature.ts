import { HEADER_BYTES } from './codes.js';

export type MatVersion = '4' | '5' | '7.3' | 'truncated' | 'octave';

/** Which of the files that `save` writes begins with these bytes, if any does. Level 5 covers -v6 and -v7. */
export function matVersion(head: Uint8Array): MatVersion | undefined {
  const bytes = Buffer.from(head.buffer, head.byteOffset, Math.min(head.length, HEADER_BYTES));
  const text = bytes.toString('latin1');
  if (text.endsWith('\x00\x01IM') || text.endsWith('\x01\x00MI')) {
    return bytes.length === HEADER_BYTES ? '5' : undefined;
  }
  if (text.endsWith('\x00\x02IM') || text.endsWith('\x02\x00MI')) return '7.3';
  if (/^MATLAB \d\.\d MAT-file/.test(text)) return 'truncated';
  if (text.startsWith('# Created by Octave') || text.startsWith('Octave-1-')) return 'octave';
  return isLevel4(bytes) ? '4' : undefined;
}

/** Level 4 has no signature: five small integers, then a variable's name. */
function isLevel4(bytes: Buffer): boolean {
  if (bytes.length < 22) return false;
  const [type, , , complex, nameLength] = [0, 4, 8, 12, 16].map((at) => bytes.readUInt32LE(at));
  return (
    type <= 2 &&
    complex <= 1 &&
    nameLength <= 64 &&
    /^[A-Za-z]\w*\0$/.test(bytes.toString('latin1', 20, 20 + nameLength))
  );
}
