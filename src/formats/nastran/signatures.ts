/** Columns, rows, form and type, then the name and the Fortran format of the values. */
export const OP4_TEXT_HEADER = /^\s*(\d+)(?:\s+|(?=-))(-?\d+)\s+(\d+)\s+([1-4]) ?([A-Z]\w{0,7})\s*(?:\(?1P.*|\(?\d+[ED]\d.*)?$/i;

/** A binary OP4 file starts with a record of six words, which shows its byte order and the bytes in a word. */
export function binaryOp4Layout(head: Buffer): { little: boolean; word: number } | undefined {
  if (head.length < 8) return undefined;
  for (const little of [true, false]) {
    const lengthAt = (at: number): number => (little ? head.readUInt32LE(at) : head.readUInt32BE(at));
    const length = lengthAt(0);
    if (length !== 24 && length !== 48) continue;
    if (head.length < length + 8 || lengthAt(length + 4) === length) return { little, word: length / 6 };
  }
  return undefined;
}
