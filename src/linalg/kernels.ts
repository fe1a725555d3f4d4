/**
 * The dense products that take most of the time. Vectors and matrices are given by where they start in a workspace's
 * heap, and a matrix is stored by rows, `stride` apart.
 */
export interface Kernels {
  /** y = 0. */
  clear(y: number, length: number): void;
  /** y = x. */
  copy(x: number, length: number, y: number): void;
  /** y = d x, entry by entry. */
  scale(d: number, x: number, length: number, y: number): void;
  /** y = a x + b z, which may overwrite either. */
  combine(a: number, x: number, b: number, z: number, length: number, y: number): void;
  /** y = A x. */
  product(a: number, stride: number, rows: number, columns: number, x: number, y: number): void;
  /** y += Aᵀ x. */
  addRows(a: number, stride: number, rows: number, columns: number, x: number, y: number): void;
  /** y = Aᵀ x. */
  sumRows(a: number, stride: number, rows: number, columns: number, x: number, y: number): void;
  /** A += x yᵀ. */
  addOuter(a: number, stride: number, rows: number, columns: number, x: number, y: number): void;
  /** C = A Bᵀ, where the rows of A and B are packed and of even length. */
  rowProducts(a: number, aRows: number, b: number, bRows: number, columns: number, c: number, stride: number): void;
  /** Turns a row with the next by a cosine and a sine, then the row above with it, and so on. `columns` is even. */
  rotateRows(a: number, stride: number, count: number, columns: number, angles: number): void;
  /** Applies I − weight v vᵀ, with v = (1, v1, v2), to three rows. */
  reflectRows(a: number, stride: number, columns: number, weight: number, v1: number, v2: number): void;
  /** The same, to three columns. */
  reflectColumns(a: number, stride: number, rows: number, weight: number, v1: number, v2: number): void;
  /**
   * For each output, the sum over the terms of a matrix of 2 × 2 blocks times that term's vector. A vector holds every
   * block's first entry and then every second one, `blocks` is even, and `blockEntry` gives the table's layout.
   */
  blockProducts(table: number, blocks: number, terms: number, outputs: number, x: number, y: number): void;
  /**
   * For each form and each block of such a vector, y = a x₁² + b x₁ x₂ + c x₂². A form is every block's a, then every b,
   * then every c. Returns the sum of all.
   */
  blockForms(forms: number, blocks: number, count: number, x: number, y: number): number;
}

/** Where a block starts in a table for `blockProducts`. Its four entries follow by rows, two apart. */
export function blockEntry(blocks: number, terms: number, output: number, term: number, block: number): number {
  return 4 * terms * (output * blocks + (block & ~1)) + 8 * term + (block & 1);
}

/** The next even number, as kernels that take two numbers at a time need. */
export function even(length: number): number {
  return length + (length & 1);
}
