import type { Warn } from '../../errors.js';
import { matVersion } from '../../formats/mat/signature.js';
import { isBulkData, isOp4 } from '../../formats/nastran/signatures.js';
import { netcdfContainer } from '../../formats/netcdf/open.js';
import type { Body } from '../body.js';
import type { BodyOption, ReaderRequest } from '../request.js';
import type { SparseModel } from '../sparse-model.js';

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
