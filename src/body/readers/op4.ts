import { existsSync } from 'node:fs';
import { InputError, type Warn } from '../../errors.js';
import type { Label } from '../../formats/entry-list.js';
import { siblingFile } from '../../formats/job-files.js';
import { type Bulk, readBulk } from '../../formats/nastran/bulk.js';
import type { NastranMatrix } from '../../formats/nastran/matrix.js';
import { parseOp4 } from '../../formats/nastran/op4.js';
import { readBytes } from '../../formats/text.js';
import { LIMITS } from '../../limits.js';
import { fromEntries } from '../../linalg/sparse/sparse-matrix.js';
import type { Body } from '../body.js';
import { ALL_DIRECTIONS } from '../body.js';
import { cbmapAlongX } from '../coordinates.js';
import type { ReaderRequest } from '../request.js';
import { denseBody, type SparseModel, usedCoordinates, withoutIdleCoordinates } from '../sparse-model.js';
import { chooseMatrices, gridLayout, sortedSet } from './nastran.js';
import { localRecovery, withGlobalRecovery } from './op4-recovery.js';

export async function readBody(request: ReaderRequest, warn: Warn): Promise<Body> {
  const { model, bulk, otm } = readJob(request, warn);
  const recovery = otm && bulk && localRecovery(otm, bulk, usedCoordinates(model), model.source);
  const body = denseBody({ ...withoutIdleCoordinates(model, warn), recovery });
  return bulk ? withGlobalRecovery(body, bulk, warn) : body;
}

export function readModel(request: ReaderRequest, warn: Warn): SparseModel {
  return readJob(request, warn).model;
}

function readJob(request: ReaderRequest, warn: Warn): { model: SparseModel; bulk?: Bulk; otm?: NastranMatrix } {
  const { file } = request;
  const all = parseOp4(readBytes(file), file);
  const { K, M, C } = chooseMatrices(all, request, warn);
  const size = K.rows;
  const odd = [M, C].find((matrix) => matrix && matrix.rows !== size);
  if (odd) {
    throw new InputError(`${file}: ${odd.name} has the wrong size: ${odd.rows} rows, where ${K.name} has ${size}.`);
  }
  if (size > LIMITS.sparseCoordinates) {
    throw new InputError(`${file}: ${K.name} claims ${size} rows, and the limit is ${LIMITS.sparseCoordinates}.`);
  }
  const matrices = { K: fromEntries(size, K.real), M: fromEntries(size, M.real), C: C && fromEntries(size, C.real) };
  const model = { source: file, ...matrices, nodesets: [] };
  const punch = punchFile(request, warn);
  if (punch === undefined) {
    warn(
      `${file}: there is no punch file as the mesh, so row k is taken as node k along x. Only the frequencies are sure.`,
    );
    return { model: { ...model, cbmap: cbmapAlongX(size), nodes: new Map() } };
  }
  const bulk = readBulk(punch);
  const otm = all.find(({ name, columns }) => name === 'MUG1' && columns === size);
  return {
    model: { ...model, ...gridLayout(checkedLabels(bulk, size, { file, punch }, warn), bulk, punch) },
    bulk,
    otm,
  };
}

function punchFile({ file, mesh, hasExodusMesh }: ReaderRequest, warn: Warn): string | undefined {
  if (hasExodusMesh) {
    throw new InputError(
      `${file}: an Exodus file does not say which grid each row is. Give the punch file as the mesh.`,
    );
  }
  if (mesh !== undefined) return mesh;
  const punch = siblingFile(file, '.pch');
  if (punch === file || !existsSync(punch)) return undefined;
  warn(`${file}: no mesh was given, so its grids are taken from ${punch}.`);
  return punch;
}

function checkedLabels(
  bulk: Bulk,
  size: number,
  { file, punch }: { file: string; punch: string },
  warn: Warn,
): readonly Label[] {
  const { labels, cards } = rowLabels(bulk, size);
  if (labels.length === 0) {
    throw new InputError(
      `${punch}: this has no EXTRN or GRID card. Give the punch file that Nastran wrote with ${file}.`,
    );
  }
  if (labels.length !== size) {
    throw new InputError(
      `${punch}: its ${cards} cards give ${labels.length} coordinates, but ${file} has ${size}. The punch file is truncated, or they come from different jobs.`,
    );
  }
  if (cards !== 'EXTRN') {
    warn(`${punch}: there is no EXTRN card, so the rows follow its ${cards} cards in ascending order.`);
  }
  return labels;
}

/** A superelement's rows follow its EXTRN card. Those of other matrices are the a-set or the g-set. */
function rowLabels(
  { external, retained, modal, grids, scalarPoints }: Bulk,
  size: number,
): { labels: readonly Label[]; cards: string } {
  if (external.length > 0) return { labels: external, cards: 'EXTRN' };
  const everything = sortedSet([
    ...grids.ids().flatMap((id) => ALL_DIRECTIONS.map((component): Label => [id, component])),
    ...scalarPoints.map((id): Label => [id, 0]),
  ]);
  if (retained.length === 0 || everything.length === size) return { labels: everything, cards: 'GRID and SPOINT' };
  return { labels: sortedSet([...retained, ...modal]), cards: 'ASET and QSET' };
}
