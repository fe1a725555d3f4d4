import { nodalVariableNames, readGlobalVariable, readNodalValues, stepCount } from '../../formats/exodus.js';
import type { Dataset } from '../../formats/netcdf/dataset.js';
import { withDataset } from '../../formats/netcdf/open.js';
import type { Matrix } from '../../linalg/matrix.js';
import { brief, counted } from '../../wording.js';
import { type Body, DIRECTIONS, type Recovery } from '../body.js';
import { boundaryIndices, modalIndices } from '../coordinates.js';
import { frequencyOf } from '../natural-modes.js';
import type { NodeIndex } from '../node-table.js';
import { indexedRecovery, nodeBlock } from '../recovery.js';

/** The index of each direction's nodal variable, or -1. Sierra/SD says DispX, and other programs DISPL_X and so on. */
function shapeVariables(dataset: Dataset): number[] {
  const names = nodalVariableNames(dataset);
  return DIRECTIONS.map((direction) => {
    const pattern = new RegExp(`^${direction.length === 1 ? 'disp(l|lacement)?' : 'rot'}_?${direction.at(-1)}$`, 'i');
    return names.findIndex((name) => pattern.test(name));
  });
}

/** The displacements of an Exodus file as a basis, in which step j is the shape of coordinate j. */
export function modeShapes(dataset: Dataset, index: NodeIndex): Recovery | undefined {
  if (stepCount(dataset) === 0 || shapeVariables(dataset).every((variable) => variable < 0)) return undefined;
  const { path } = dataset;
  return indexedRecovery(index, path, (places) => withDataset(path, (again) => readShapes(again, places)));
}

function readShapes(dataset: Dataset, places: readonly number[]): Matrix[] {
  const steps = stepCount(dataset);
  const values = new Float64Array(6 * steps * places.length);
  for (const [row, variable] of shapeVariables(dataset).entries()) {
    if (variable < 0) continue;
    readNodalValues(dataset, variable, places, (wanted, step, value) => {
      values[(6 * wanted + row) * steps + step] = value;
    });
  }
  return places.map((_, wanted) => nodeBlock(values.subarray(6 * steps * wanted, 6 * steps * (wanted + 1))));
}

/** The evidence that the file's displacements are not the basis of this body, if there is any. */
export function whyNotItsShapes(body: Body, dataset: Dataset, index: NodeIndex): string | undefined {
  const [steps, size] = [stepCount(dataset), body.cbmap.length];
  if (steps !== size) return `the body has ${counted(size, 'coordinate')}, and the mesh ${counted(steps, 'shape')}`;
  return wrongBoundaryRow(body, dataset, index) ?? wrongFrequency(body, dataset);
}

/** A boundary coordinate moves by 1 in its own shape, and by 0 in every other. */
function wrongBoundaryRow(body: Body, dataset: Dataset, index: NodeIndex): string | undefined {
  const boundary = boundaryIndices(body);
  let evidence: string | undefined;
  for (const [row, variable] of shapeVariables(dataset).entries()) {
    if (variable < 0 || evidence) continue;
    const coordinates = boundary.filter((coordinate) => body.cbmap[coordinate][1] === row + 1);
    const places = coordinates.map((coordinate) => index.indexOf(body.cbmap[coordinate][0]));
    readNodalValues(dataset, variable, places, (wanted, step, value) => {
      const expected = step === coordinates[wanted] ? 1 : 0;
      if (Math.abs(value - expected) <= 1e-5) return;
      const freedom = `boundary node ${body.cbmap[coordinates[wanted]][0]} in ${DIRECTIONS[row]}`;
      evidence ??= `shape ${step + 1} moves ${freedom} by ${brief(value)}, where cbmap calls for ${expected}`;
    });
  }
  return evidence;
}

/** Two jobs on one mesh, with another material, differ only in the frequencies that Sierra/SD notes beside the shapes. */
function wrongFrequency(body: Body, dataset: Dataset): string | undefined {
  const noted = readGlobalVariable(dataset, 'EigenFrequency');
  if (!noted) return undefined;
  for (const mode of modalIndices(body)) {
    const diagonal = mode * body.K.columns + mode;
    const own = frequencyOf(body.K.data[diagonal] / body.M.data[diagonal]);
    // Below a hertz, a frequency may be the round-off of a mechanism.
    if (noted[mode] > 1 && Math.abs(own - noted[mode]) > 0.01 * noted[mode]) {
      return `fixed-interface mode ${mode + 1} is at ${brief(own)} Hz in the body and ${brief(noted[mode])} Hz in the mesh`;
    }
  }
  return undefined;
}
