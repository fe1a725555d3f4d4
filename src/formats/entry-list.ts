/** The entries of a sparse matrix in the order that a file lists them. Rows and columns count from 0. */
export class EntryList {
  readonly row: number[] = [];
  readonly column: number[] = [];
  readonly value: number[] = [];

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.row.push(row);
    this.column.push(column);
    this.value.push(value);
  }

  /** Adds an entry of a symmetric matrix of which the file holds one triangle. */
  addMirrored(row: number, column: number, value: number): void {
    this.add(row, column, value);
    if (row !== column) this.add(column, row, value);
  }
}

/** A node and one of its directions, 1 to 6. Direction 0 marks a scalar or modal coordinate. */
export type Label = readonly [node: number, direction: number];
