// NAME.system.nc holds a system's text and a copy of everything that the text names. It is assembled afresh each time
// that it is opened, so it gives the same bits as the YAML file, and its parameters can still be set.

import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative } from 'node:path';
import type { Body } from '../body/body.js';
import { bodyFromNetcdf, storedMatrix } from '../body/body-file.js';
import { checkBody, checkMatrix, checkNodesets } from '../body/check.js';
import { bodyToNetcdf } from '../body/save.js';
import { InputError } from '../errors.js';
import type { Dataset } from '../formats/netcdf/dataset.js';
import { withDataset } from '../formats/netcdf/open.js';
import { type NetcdfContent, writeNetcdf } from '../formats/netcdf/write.js';
import { resolvePath } from '../formats/text.js';
import { FORMAT_VERSION } from './reading/file-keys.js';
import type { ParameterOverrides } from './reading/parameters.js';
import { type BodyCache, type Copies, cached, type Sources, type SystemSource } from './reading/sources.js';
import type { System } from './system.js';

/** A body with more values than this in its OTM keeps only the rows of the nodes that the system uses. */
const WHOLE_OTM_VALUES = 2_000_000;

/** The variable `Contents`, as JSON. The k-th key of each list belongs to the variables numbered k, from 1. */
interface Contents {
  readonly bodies: readonly string[];
  readonly matrices: readonly string[];
  readonly data: readonly string[];
  readonly set: ParameterOverrides;
  /** The way from this file's folder to the one that the text's paths start from. */
  readonly folder: string;
}

export async function writeSystemFile(
  path: string,
  system: System,
  copies: Copies,
  set: ParameterOverrides,
  folder: string,
): Promise<void> {
  const contents: Contents = {
    bodies: [...copies.bodies.keys()],
    matrices: [...copies.matrices.keys()],
    data: [...copies.data.keys()],
    set,
    folder: relative(realpathSync(dirname(path)), realpathSync(folder)).replaceAll('\\', '/'),
  };
  const pieces: NetcdfContent[] = [
    {
      dimensions: {},
      variables: [
        { name: 'SystemText', dimensions: ['text_length'], data: system.text },
        { name: 'Contents', dimensions: ['contents_length'], data: JSON.stringify(contents) },
      ],
    },
    ...[...copies.matrices.values()].map(({ rows, data }, k) => piece(`matrix${k + 1}`, data, rows, 2)),
    ...[...copies.data.values()].map((bytes, k) => piece(`data${k + 1}`, bytes, bytes.length, 1)),
  ];
  for (const [k, body] of [...copies.bodies.values()].entries()) {
    pieces.push(await bodyToNetcdf(body, `body${k + 1}_`, recoveredNodes(body, system)));
  }
  writeNetcdf(path, {
    attributes: { romsim_file: 'system', format_version: FORMAT_VERSION },
    dimensions: Object.assign({}, ...pieces.map(({ dimensions }) => dimensions)),
    variables: pieces.flatMap(({ variables }) => variables),
  });
}

function piece(name: string, data: Float64Array | Uint8Array, size: number, rank: number): NetcdfContent {
  const dimensions = ['row', 'column'].slice(0, rank).map((axis) => `${name}_${axis}`);
  return {
    dimensions: Object.fromEntries(dimensions.map((axis) => [axis, size])),
    variables: [{ name, dimensions, data }],
  };
}

function recoveredNodes({ recovery, cbmap }: Body, { outputs, loads, interfaces, tied }: System): number[] {
  const all = recovery?.nodes() ?? [];
  if (6 * all.length * cbmap.length <= WHOLE_OTM_VALUES) return all;
  const joined = [...interfaces, ...tied].flatMap(({ pairs }) => pairs.flatMap(({ master, slave }) => [master, slave]));
  const used = new Set(
    [...outputs, ...loads.flatMap(({ freedoms = [] }) => freedoms), ...joined].map(({ node }) => node),
  );
  return all.filter((node) => used.has(node));
}

export function isSystemFile(dataset: Dataset): boolean {
  return dataset.attributes.romsim_file === 'system';
}

export function openSystemFile(path: string, cache: BodyCache): Promise<SystemSource> {
  return withDataset(path, (dataset) => {
    const contents = readContents(dataset);
    const numberOf = (keys: readonly string[], key: string): number => keys.indexOf(key) + 1 || damaged(path);
    const data = contents.data.map((_, k) =>
      dataset.has(`data${k + 1}`) ? dataset.bytes(`data${k + 1}`) : new Uint8Array(0),
    );
    const origin = join(isAbsolute(contents.folder) ? '' : dirname(path), contents.folder, 'system.yaml');
    const sources: Sources = {
      body(request) {
        const prefix = `body${numberOf(contents.bodies, JSON.stringify(request))}_`;
        const read = (again: Dataset): Body => checkNodesets(checkBody(bodyFromNetcdf(again, prefix)));
        return cached(cache, `${realpathSync(path)} ${prefix}`, () => withDataset(path, read));
      },
      async matrix(node, title, size) {
        if (node.kind !== 'scalar') {
          return (await import('../body/readers/yaml-matrix.js')).readSymmetric(node, title, size);
        }
        const matrix = await withDataset(path, (again) =>
          storedMatrix(again, `matrix${numberOf(contents.matrices, node.text())}`),
        );
        checkMatrix(matrix, title, size ?? matrix.rows, path);
        return matrix;
      },
      data: (name) => ({ path: name, bytes: data[numberOf(contents.data, name) - 1] }),
      locate: (name) => resolvePath(origin, name),
    };
    return { path, text: dataset.text('SystemText'), sources, set: contents.set };
  });
}

function readContents(dataset: Dataset): Contents {
  const { path, attributes } = dataset;
  if (!isSystemFile(dataset)) {
    throw new InputError(
      `${path}: this is not a system. Give a system's YAML file, or the .system.nc file that "romsim setup" writes.`,
    );
  }
  if (!(Number(attributes.format_version) <= FORMAT_VERSION)) {
    throw new InputError(
      `${path}: this system file has format version ${attributes.format_version}, and this romsim reads up to version ${FORMAT_VERSION}. Update romsim, or set the system up again.`,
    );
  }
  let contents: Partial<Contents> | null;
  try {
    contents = JSON.parse(dataset.text('Contents'));
  } catch {
    return damaged(path);
  }
  const { bodies, matrices, data, set, folder } = contents ?? {};
  const isWhole = [bodies, matrices, data].every(Array.isArray) && typeof folder === 'string' && set instanceof Object;
  return isWhole ? (contents as Contents) : damaged(path);
}

function damaged(path: string): never {
  throw new InputError(
    `${path}: this system file is damaged: its contents do not match its text. Set the system up again.`,
  );
}
