import type { Warn } from '../errors.js';
import { matVersion } from '../formats/mat/signature.js';
import { netcdfContainer } from '../formats/netcdf/open.js';
import type { KeySpecs } from '../keys.js';
import type { Body } from './body.js';

/**
 * What may be said about a body's file, in a system's body entry or as a flag. Each is declared here alone.
 * `mesh` and `viscoelastic` suit every format, and the others only the formats that list them.
 */
export const BODY_OPTIONS = {
  mesh: {
    kind: 'file',
    optional: true,
    description: 'an Exodus mesh with nodesets, positions and perhaps mode shapes, or the punch file of an OP4',
  },
  viscoelastic: {
    kind: 'file',
    optional: true,
    description: 'a YAML file of viscoelastic parts to add to the body',
  },
  mass: { kind: 'text', optional: true, description: "a MAT file's variable that holds the mass matrix, if not M" },
  stiffness: { kind: 'text', optional: true, description: 'the one that holds the stiffness matrix, if not K' },
  damping: { kind: 'text', optional: true, description: 'the one that holds the damping matrix, if not C' },
  map: {
    kind: 'text',
    optional: true,
    description: "the one that holds each coordinate's node and direction, if not cbmap",
  },
  cbmap: { kind: 'file', optional: true, description: 'a CSV file of that map, for a MAT file that has none' },
} as const satisfies KeySpecs;

export type BodyOption = keyof typeof BODY_OPTIONS;

/** A file and its options. Paths are ready to open. */
export type BodyRequest = { readonly file: string } & { readonly [option in BodyOption]?: string };

/** What a reader is given. An Exodus mesh is attached afterwards, so `mesh` is only ever a format's own companion. */
export type ReaderRequest = BodyRequest & { readonly hasExodusMesh?: boolean };

/** A format's file. What it returns is checked and symmetrised for it. */
export interface BodyReader {
  readBody(request: ReaderRequest, warn: Warn): Body | Promise<Body>;
}

/** The start of a file. `text` is empty where the file is binary. */
export interface FileHead {
  readonly bytes: Buffer;
  readonly text: string;
}

export interface BodyFormat {
  /** With its article, to follow "this is". */
  readonly name: string;
  matches(head: FileHead): boolean;
  /** The options that its reader takes. `mesh` here means a companion that is not Exodus. */
  readonly options?: readonly BodyOption[];
  /** Whether a mesh must come from the job that made the body. Its nodesets then replace the body's. */
  readonly sharesJobWithMesh?: boolean;
  load(): Promise<BodyReader>;
}

/** The first that matches reads the file, so the loosest tests come last. */
export const BODY_FORMATS: readonly BodyFormat[] = [
  {
    name: 'a NetCDF body file or Sierra/SD superelement',
    matches: ({ bytes }) => netcdfContainer(bytes) !== undefined,
    sharesJobWithMesh: true,
    load: () => import('./netcdf-body.js'),
  },
  {
    name: 'a ROMULIS body file or another MAT file with M and K',
    matches: ({ bytes }) => matVersion(bytes) !== undefined,
    options: ['mass', 'stiffness', 'damping', 'map', 'cbmap'],
    load: () => import('./mat-body.js'),
  },
  {
    name: "a Sierra/SD superelement in MATLAB's text form",
    matches: ({ text }) => /^[ \t]*(NumC|NumEig|Kr|Mr)[ \t]*[=(]/m.test(text),
    sharesJobWithMesh: true,
    load: () => import('./sierra-text.js'),
  },
  {
    name: 'a YAML body',
    matches: ({ text }) => /(^|[{,])[ \t]*["']?(M|K|cbmap|nodes|nodesets|bodies)["']?[ \t]*:/im.test(text),
    load: () => import('./yaml-body.js'),
  },
];
