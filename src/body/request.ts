import type { KeySpecs } from '../keys.js';

/**
 * What may be said about a body's file, in a system's body entry or as a flag. Each is declared here alone.
 * `mesh` and `viscoelastic` suit every format, and the others only the formats that list them.
 */
export const BODY_OPTIONS = {
  mesh: {
    kind: 'file',
    optional: true,
    description: 'the nodesets and positions: an Exodus file, a Nastran punch file, or an Abaqus or CalculiX deck',
  },
  viscoelastic: {
    kind: 'file',
    optional: true,
    description: 'a YAML file of viscoelastic parts to add to the body',
  },
  mass: { kind: 'text', optional: true, description: 'the name of the mass matrix in a MAT or Nastran file' },
  stiffness: { kind: 'text', optional: true, description: 'the name of the stiffness matrix in a MAT or Nastran file' },
  damping: { kind: 'text', optional: true, description: 'the name of the damping matrix in a MAT or Nastran file' },
  map: {
    kind: 'text',
    optional: true,
    description: "the MAT file's variable with each coordinate's node and direction, if not cbmap",
  },
  cbmap: {
    kind: 'file',
    optional: true,
    description: 'a CSV file of nodes and directions, for a MAT file with no map',
  },
} as const satisfies KeySpecs;

export type BodyOption = keyof typeof BODY_OPTIONS;

/** A file and its options. Paths are ready to open. */
export type BodyRequest = { readonly file: string } & { readonly [option in BodyOption]?: string };

/** What a reader is given. An Exodus mesh is attached afterwards, so `mesh` is only ever a format's own companion. */
export type ReaderRequest = BodyRequest & { readonly hasExodusMesh?: boolean };
