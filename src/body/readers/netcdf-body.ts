import { InputError, type Warn } from '../../errors.js';
import { isExodus } from '../../formats/exodus.js';
import { withDataset } from '../../formats/netcdf/open.js';
import type { Body } from '../body.js';
import { bodyFromFile } from '../body-file.js';
import type { ReaderRequest } from '../request.js';
import { readSuperelement } from './sierra.js';

/** Several kinds of file are NetCDF, and their variables tell them apart. */
export function readBody({ file, hasExodusMesh = false }: ReaderRequest, warn: Warn): Promise<Body> {
  return withDataset(file, (dataset) => {
    if (dataset.has('Kr') || dataset.has('Mr')) return readSuperelement(dataset, hasExodusMesh, warn);
    if (dataset.has('K') || dataset.has('M')) return bodyFromFile(dataset);
    if (isExodus(dataset)) {
      throw new InputError(
        `${file}: this is an Exodus mesh, which holds no mass or stiffness matrix (Mr, Kr). ` +
          'Give the reduced model as the body, and this file as its mesh.',
      );
    }
    const kind = dataset.has('endDisp') ? 'is a response, not a body' : 'is not a body: it has no matrices M and K';
    throw new InputError(`${file}: this NetCDF file ${kind}.`);
  });
}
