/** The constants of MathWorks' "MAT-File Format", for level 5. */
export const HEADER_BYTES = 128;

export const Type = {
  INT8: 1,
  INT32: 5,
  UINT32: 6,
  DOUBLE: 9,
  MATRIX: 14,
  COMPRESSED: 15,
  UTF8: 16,
  UTF16: 17,
} as const;
export const Class = { CELL: 1, STRUCT: 2, CHAR: 4, SPARSE: 5, DOUBLE: 6, UINT64: 15, OPAQUE: 17 } as const;

export const COMPLEX_FLAG = 0x800;
export const LOGICAL_FLAG = 0x200;
