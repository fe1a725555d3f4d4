import { basename, join } from 'node:path';
import { loadBody } from '../../src/body/load.js';
import { freeModes } from '../../src/body/natural-modes.js';
import { withDataset } from '../../src/formats/netcdf/open.js';
import { writeNetcdf } from '../../src/formats/netcdf/write.js';
import { fixture, scratch } from './index.js';

export const cantilever = {
  file: fixture('cases/bodies/cantilever.ncf'),
  mesh: fixture('cases/bodies/cantilever-out.exo'),
};

/** Loads a YAML body, beside any other files that it names. */
export const yamlBody = (text, files = {}, warn = undefined) =>
  loadBody({ file: join(scratch({ 'body.yaml': text, ...files }), 'body.yaml') }, warn);

/** In Hz, from each ω². */
export const frequenciesOf = (squares) => Array.from(squares, (square) => Math.sqrt(square) / (2 * Math.PI));

export const freeFrequencies = (body) => frequenciesOf(freeModes(body).squares);

/** A copy of a NetCDF file after `edit(variables, dimensions, attributes)`, which may change any of them. */
export async function editedCopy(path, edit) {
  const copy = join(scratch(), basename(path));
  await withDataset(path, (dataset) => {
    const dimensions = Object.fromEntries(dataset.dimensions);
    const attributes = { ...dataset.attributes };
    const variables = {};
    for (const { name, dimensions: own, isText } of dataset.variables.values()) {
      variables[name] = { dimensions: own, data: isText ? dataset.strings(name) : dataset.numbers(name) };
    }
    edit(variables, dimensions, attributes);
    const list = Object.entries(variables).map(([name, variable]) => ({ name, ...variable }));
    writeNetcdf(copy, { dimensions, attributes, variables: list });
  });
  return copy;
}
