import { InputError, type Warn } from '../../errors.js';
import type { Label } from '../../formats/entry-list.js';
import { readBulk } from '../../formats/nastran/bulk.js';
import { type DmigMatrix, parseDmig } from '../../formats/nastran/dmig.js';
import { readText } from '../../formats/text.js';
import { diagonalOf, fromEntries, type SparseMatrix } from '../../linalg/sparse/sparse-matrix.js';
import type { Body } from '../body.js';
import type { ReaderRequest } from '../request.js';
import { cbmapOfLabels, denseBody, type SparseModel, withoutIdleCoordinates } from '../sparse-model.js';
import { chooseMatrices, gridLayout, sortedSet } from './nastran.js';

export function readBody(request: ReaderRequest, warn: Warn): Body {
  return denseBody(readModel(request, warn));
}

export function readModel(request: ReaderRequest, warn: Warn): SparseModel {
  const { file, mesh } = request;
  if (isInputDeck(readText(file))) throw new InputError(`${file}: ${NO_MATRICES.deck}`);
  const own = readBulk(file);
  if (own.dmig.length === 0) {
    throw new InputError(`${file}: ${own.external.length > 0 ? NO_MATRICES.punch : NO_MATRICES.bulk}`);
  }
  const { K, M, C } = chooseMatrices(parseDmig(own.dmig), request, warn);
  const labels = sortedSet([K, M, C].flatMap((matrix) => matrix?.rowLabels ?? []));
  const indexOf = new Map(labels.map((label, index) => [String(label), index]));
  const assemble = (matrix: DmigMatrix): SparseMatrix => {
    const indices = matrix.rowLabels.map((label) => indexOf.get(String(label)) as number);
    const [row, column] = [matrix.real.row, matrix.real.column].map((list) => list.map((k) => indices[k]));
    const result = fromEntries(labels.length, { row, column, value: matrix.real.value });
    if (matrix.last) checkEnding(matrix, result, labels, file, warn);
    return result;
  };
  const matrices = { K: assemble(K), M: assemble(M), C: C && assemble(C) };

  const bulk = mesh === undefined ? own : readBulk(mesh);
  const hasGrids = mesh !== undefined || own.grids.ids().length > 0;
  if (!hasGrids) {
    warn(`${file}: there are no GRID cards, so every grid is taken to have CD = 0. Give the bulk data as the mesh.`);
  }
  const layout = hasGrids ? gridLayout(labels, bulk, mesh ?? file) : { cbmap: cbmapOfLabels(labels), nodes: new Map() };
  return withoutIdleCoordinates({ source: file, ...matrices, ...layout, nodesets: [] }, warn);
}

function isInputDeck(text: string): boolean {
  return /^[ \t]*CEND\b/im.test(text) && !/^DMIG/im.test(text);
}

const NO_MATRICES = {
  deck: 'this is a Nastran input deck, which holds no matrices. Give an OP4 or DMIG file that Nastran wrote. An assembly of superelements becomes a system file, with a body for each.',
  punch:
    "this punch file has a superelement's grids but not its matrices. Give the OP4 file as the body, and this as its mesh.",
  bulk: "this is Nastran bulk data, such as an assembly's cards, with no DMIG matrix. Give an OP4 or DMIG file as the body.",
};

/**
 * Nothing marks the end of a punched matrix. A cut inside a column loses its diagonal entry, which comes last.
 * A cut between columns looks just like null columns, which are not punched, so that can only be suspected.
 */
function checkEnding(
  matrix: DmigMatrix,
  assembled: SparseMatrix,
  labels: readonly Label[],
  file: string,
  warn: Warn,
): void {
  const end = assembled.start.findLastIndex((first) => first < assembled.value.length) + 1;
  if (end > 0 && diagonalOf(assembled)[end - 1] === 0) {
    throw new InputError(`${file}: the file is truncated: the last column of ${matrix.name} has no diagonal entry.`);
  }
  // Lumped masses leave rotations null, and dampers nearly everything.
  if (matrix.name.startsWith('B') || !labels.slice(end).some(([, direction]) => direction <= 3)) return;
  const [node, direction] = labels[end];
  warn(
    `${file}: ${matrix.name} ends the file, and is empty from point ${node}, component ${direction} on. Check that the file is not truncated.`,
  );
}
