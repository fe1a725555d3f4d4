/** Columns, rows, form and type, then the name and the Fortran format of the values. */
export const OP4_TEXT_HEADER =
  /^\s*(\d+)(?:\s+|(?=-))(-?\d+)\s+(\d+)\s+([1-4]) ?([A-Z]\w{0,7})\s*(?:\(?1P.*|\(?\d+[ED]\d.*)?$/i;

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

export function isOp4(head: { readonly bytes: Uint8Array; readonly text: string }): boolean {
  return (
    binaryOp4Layout(Buffer.from(head.bytes)) !== undefined ||
    OP4_TEXT_HEADER.test(head.text.trimStart().split('\n', 1)[0].slice(0, 200))
  );
}

/** An .f06 or .f04, which may echo the deck. Its pages are headed, and its titles have spaced letters. */
export const NASTRAN_LISTING = /^1 .{0,130}NASTRAN.{0,60}PAGE +\d+|N +A +S +T +R +A +N/im;

const CARD = /^(DMIG[* \t,]+\w+|GRID|EXTRN|SEBULK|CORD2[RCS])[* \t,]+\d/im;
const SECTION = /^[ \t]*(BEGIN[ \t]+(BULK|SUPER)\b|CEND[ \t]*$)/im;

export function isBulkData(text: string): boolean {
  return CARD.test(text) || (SECTION.test(text) && !NASTRAN_LISTING.test(text));
}
