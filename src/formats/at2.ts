import { InputError } from '../errors.js';
import { parseNumber } from './text.js';

/** A strong-motion record in the PEER format: .AT2, and its kin .VT2 and .DT2. */
export interface PeerRecord {
  readonly step: number;
  readonly values: Float64Array;
  /** As the header gives them, such as "acceleration" and "g". */
  readonly quantity: string;
  readonly unit: string;
}

/** The newer and the older form of the line that ends the header. */
const COUNT_LINES = [
  /^ *NPTS *= *(\d+)[ ,]+DT *= *([\d.]+(?:[ED][+-]?\d+)?).*$/im,
  /^ *(\d+)[ ,]+([\d.]+(?:[ED][+-]?\d+)?) +NPTS *, *DT.*$/im,
];

/** The record, or undefined if the text is not one. */
export function parsePeerRecord(text: string, path: string): PeerRecord | undefined {
  const head = text.slice(0, 2000).replaceAll('\t', ' ');
  const match = COUNT_LINES.map((pattern) => pattern.exec(head)).find(Boolean);
  if (!match) return undefined;
  const header = head.slice(0, match.index);
  const firstLine = header.split('\n').length;
  const count = Number(match[1]);
  const step = parseNumber(match[2]) ?? 0;
  if (step <= 0) throw new InputError(`${path}:${firstLine}: DT must be a number above 0, not "${match[2]}".`);

  const values: number[] = [];
  const lines = text.slice(match.index + match[0].length).split('\n');
  for (const [k, line] of lines.entries()) {
    // In fixed columns, a minus sign can touch the number before it.
    for (const word of line.split(/\s+|(?<=\d)(?=-)/).filter(Boolean)) {
      const value = parseNumber(word);
      if (value === undefined) {
        throw new InputError(`${path}:${firstLine + k}: ${JSON.stringify(word.slice(0, 40))} is not a number.`);
      }
      values.push(value);
    }
  }
  // Some records fill their last line with zeros.
  if (values.length < count || values.slice(count).some((value) => value !== 0)) {
    const cause = values.length < count ? 'It is truncated' : 'Mend NPTS, or remove what does not belong';
    throw new InputError(`${path}: NPTS is ${count}, but this record holds ${values.length} values. ${cause}.`);
  }
  return {
    step,
    values: Float64Array.from(values.slice(0, count)),
    quantity: /\b(acceleration|velocity|displacement)\b/i.exec(header)?.[1].toLowerCase() ?? 'acceleration',
    unit: /units of +([\w/]+)/i.exec(header)?.[1].toLowerCase() ?? 'g',
  };
}
