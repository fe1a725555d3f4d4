import type { Warn } from '../../errors.js';
import { matVersion } from '../../formats/mat/signature.js';
import { isBulkData, isOp4 } from '../../formats/nastran/signatures.js';
import { netcdfContainer } from '../../formats/netcdf/open.js';
import type { KeySpecs } from '../../keys.js';
import type { Body } from '../body.js';
import type { SparseModel } from '../sparse-model.js';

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

/** A format's file. What it returns is checked and symmetrised for it. */
export interface BodyReader {
  readBody(request: ReaderRequest, warn: Warn): Body | Promise<Body>;
}

/** The start of a file. `text` is empty where the file is binary. */
export interface FileHead {
  readonly bytes: Uint8Array;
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
  /** For a format that can hold a full model, too large to be made dense. */
  loadSparse?(): Promise<{ readModel(request: ReaderRequest, warn: Warn): SparseModel | Promise<SparseModel> }>;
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
    loadSparse: () => import('../reduce/mat-model.js'),
  },
  {
    name: 'a Nastran OP4 file',
    matches: isOp4,
    options: ['mesh', 'stiffness', 'mass', 'damping'],
    load: () => import('./op4.js'),
    loadSparse: () => import('./op4.js'),
  },
  {
    name: "Nastran's DMIG cards",
    matches: ({ text }) => isBulkData(text),
    options: ['mesh', 'stiffness', 'mass', 'damping'],
    load: () => import('./dmig.js'),
    loadSparse: () => import('./dmig.js'),
  },
  {
    name: 'an Abaqus substructure',
    matches: ({ text }) => /^[ \t]*\*USER[ \t]*ELEMENT/im.test(text) && !/^[ \t]*\*NODE\b/im.test(text),
    options: ['mesh'],
    load: () => import('./abaqus.js'),
  },
  {
    name: "CalculiX's .sti, .mas and .dof",
    matches: ({ text }) => /^\s*(1[ \t]+1[ \t]+-?\d\.\d+[ed][+-]\d+\s|(\d+\.[1-6][ \t]*\n\s*){3})/i.test(text),
    options: ['mesh'],
    load: () => import('./calculix.js'),
    loadSparse: () => import('./calculix.js'),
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
    loadSparse: () => import('../reduce/yaml-model.js'),
  },
];
