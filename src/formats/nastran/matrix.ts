import type { EntryList } from '../entry-list.js';

/** A named matrix from an OP4 file or from DMIG cards. */
export interface NastranMatrix {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  readonly square: boolean;
  readonly real: EntryList;
  /** Present if the matrix is complex. */
  readonly imaginary?: EntryList;
}

/** Types 1 to 4 are real single, real double, complex single and complex double. */
export function numberType(type: number): { known: boolean; complex: boolean; double: boolean } {
  return { known: type >= 1 && type <= 4, complex: type > 2, double: type % 2 === 0 };
}
