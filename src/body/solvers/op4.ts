import { existsSync } from 'node:fs';
import { InputError, type Warn } from '../../errors.js';
import type { Label } from '../../formats/entry-list.js';
import { siblingFile } from '../../formats/job-files.js';
import { type Bulk, readBulk } from '../../formats/nastran/bulk.js';
import { parseOp4 } from '../../formats/nastran/op4.js';
import { readBytes } from '../../formats/text.js';
import { LIMITS } from '../../limits.js';
import { fromEntries } from '../../linalg/sparse/sparse-matrix.js';
import type { Body } from '../body.js';
import type { ReaderRequest } from '../readers.js';
import { denseBody, type SparseModel, withoutIdleCoordinates } from '../sparse-model.js';
import { chooseMatrices, gridLayout, sortedSet } from './nastran.js';

export function readBody(request: ReaderRequest, warn: Warn): Body {
  return denseBody(readModel(request, warn));
}

export function readModel(request: ReaderRequest, warn: Warn): SparseModel {
  const { file } = request;
  const { K, M, C } = chooseMatrices(parseOp4(readBytes(file), file), request, warn);
  const size = K.rows;
  const odd = [M, C].find((matrix) => matrix && matrix.rows !== size);
  if (odd)
    throw new InputError(`${file}: ${odd.name} has the wrong size: ${odd.rows} rows, where ${K.name} has ${size}.`);
  if (size > LIMITS.sparseCoordinates) {
    throw new InputError(`${file}: ${K.name} claims ${size} rows, and the limit is ${LIMITS.sparseCoordinates}.`);
  }
  const matrices = { K: fromEntries(size, K.real), M: fromEntries(size, M.real), C: C && fromEntries(size, C.real) };
  return withoutIdleCoordinates({ source: file, ...matrices, nodesets: [], ...layoutOf(request, size, warn) }, warn);
}

function layoutOf(
  { file, mesh, hasExodusMesh }: ReaderRequest,
  size: number,
  warn: Warn,
): Pick<SparseModel, 'cbmap' | 'nodes' | 'frames'> {
  if (hasExodusMesh)
    throw new InputError(
      `${file}: an Exodus file does not say which grid each row is. Give the punch file as the mesh.`,
    );
  const punch = mesh ?? siblingFile(file, '.pch');
  if (mesh === undefined) {
    if (punch === file || !existsSync(punch)) {
      warn(
        `${file}: there is no punch file as the mesh, so row k is taken as node k along x. Only the frequencies are sure.`,
      );
      return { cbmap: Array.from({ length: size }, (_, k) => [k + 1, 1]), nodes: new Map() };
    }
    warn(`${file}: no mesh was given, so its grids are taken from ${punch}.`);
  }
  const bulk = readBulk(punch);
  const { labels, cards } = rowLabels(bulk, size);
  if (labels.length === 0)
    throw new InputError(
      `${punch}: this has no EXTRN or GRID card. Give the punch file that Nastran wrote with ${file}.`,
    );
  if (labels.length !== size) {
    throw new InputError(
      `${punch}: its ${cards} cards give ${labels.length} coordinates, but ${file} has ${size}. The punch file is truncated, or they come from different jobs.`,
    );
  }
  if (cards !== 'EXTRN')
    warn(`${punch}: there is no EXTRN card, so the rows follow its ${cards} cards in ascending order.`);
  return gridLayout(labels, bulk, punch);
}

/** A superelement's rows follow its EXTRN card. Those of other matrices are the a-set or the g-set. */
function rowLabels(
  { external, retained, modal, grids, scalarPoints }: Bulk,
  size: number,
): { labels: readonly Label[]; cards: string } {
  if (external.length > 0) return { labels: external, cards: 'EXTRN' };
  const everything = sortedSet([
    ...grids.ids().flatMap((id) => [1, 2, 3, 4, 5, 6].map((component): Label => [id, component])),
    ...scalarPoints.map((id): Label => [id, 0]),
  ]);
  if (retained.length === 0 || everything.length === size) return { labels: everything, cards: 'GRID and SPOINT' };
  return { labels: sortedSet([...retained, ...modal]), cards: 'ASET and QSET' };
}
