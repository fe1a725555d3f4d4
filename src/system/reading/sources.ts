import { resolve } from 'node:path';
import type { Body } from '../../body/body.js';
import { loadBody } from '../../body/load.js';
import { BODY_OPTIONS, type BodyRequest } from '../../body/request.js';
import type { Warn } from '../../errors.js';
import { readBytes, resolvePath } from '../../formats/text.js';
import type { YamlNode } from '../../formats/yaml.js';
import type { KeySpecs } from '../../keys.js';
import type { Matrix } from '../../linalg/matrix.js';
import type { DataFile } from '../../signals/definition.js';
import type { ParameterOverrides } from './parameters.js';

/** Keeps bodies between calls of `loadSystem`, so that each is read, placed and solved for its modes once. */
export type BodyCache = Map<string, Promise<Body>>;

/** Whatever a system's text names, by the name that it has there: files on the disk, or copies in a `.system.nc`. */
export interface Sources {
  body(request: BodyRequest, warn: Warn): Promise<Body>;
  /** A viscoelastic stiffness in a body's entry, typed out or in a file. */
  matrix(node: YamlNode, title: string, size?: number): Promise<Matrix>;
  data(name: string): DataFile;
  /** The path of what is never copied: a plug-in, or a response to start from. */
  locate(name: string): string;
}

/** A system's text, with all that it names. */
export interface SystemSource {
  readonly path: string;
  readonly text: string;
  readonly sources: Sources;
  /** The overrides that a `.system.nc` was set up with. */
  readonly set: ParameterOverrides;
}

export function cached(cache: BodyCache, key: string, make: () => Promise<Body>): Promise<Body> {
  const body = cache.get(key) ?? make();
  cache.set(key, body);
  return body;
}

export function filesBeside(systemPath: string, cache: BodyCache): Sources {
  const locate = (name: string): string => resolvePath(systemPath, name);
  const options: KeySpecs = BODY_OPTIONS;
  const withPaths = (request: BodyRequest, pathOf: (name: string) => string): BodyRequest => {
    const isPath = (key: string): boolean => key === 'file' || options[key].kind === 'file';
    return Object.fromEntries(
      Object.entries(request).map(([key, value]) => [key, isPath(key) ? pathOf(value) : value]),
    ) as BodyRequest;
  };
  return {
    body(request, warn) {
      const key = JSON.stringify(withPaths(request, (name) => resolve(locate(name))));
      return cached(cache, key, () => loadBody(withPaths(request, locate), warn));
    },
    matrix: async (node, title, size) =>
      (await import('../../body/readers/yaml-matrix.js')).readSymmetric(node, title, size),
    data: (name) => ({ path: locate(name), bytes: readBytes(locate(name)) }),
    locate,
  };
}

/** What a system read, each under the key by which its text asks for it. */
export interface Copies {
  readonly bodies: Map<string, Body>;
  readonly matrices: Map<string, Matrix>;
  readonly data: Map<string, Uint8Array>;
}

/** The same sources, and a record of what is read from them. */
export function recording(sources: Sources): { sources: Sources; copies: Copies } {
  const copies: Copies = { bodies: new Map(), matrices: new Map(), data: new Map() };
  const kept = <Value>(into: Map<string, Value>, key: string, value: Value): Value => {
    into.set(key, value);
    return value;
  };
  return {
    copies,
    sources: {
      body: async (request, warn) => kept(copies.bodies, JSON.stringify(request), await sources.body(request, warn)),
      async matrix(node, title, size) {
        const matrix = await sources.matrix(node, title, size);
        return node.kind === 'scalar' ? kept(copies.matrices, node.text(), matrix) : matrix;
      },
      data(name) {
        const file = sources.data(name);
        copies.data.set(name, file.bytes);
        return file;
      },
      locate: sources.locate,
    },
  };
}
