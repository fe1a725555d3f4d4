import { format, parse } from 'node:path';
import { BODY_FILE_FORMAT } from '../body/body-file.js';
import type { BodyRequest } from '../body/request.js';
import { InputError } from '../errors.js';
import { withDataset } from '../formats/netcdf/open.js';
import { checkOutput, hasSuffix } from './output-file.js';

export function defaultBodyOutput(file: string): string {
  const { dir, name, ext } = parse(file);
  return format({ dir, name, ext: ext.toLowerCase() === '.nc' ? '.body.nc' : '.nc' });
}

export async function checkBodyOutput(output: string, request: BodyRequest, force = false): Promise<void> {
  if (hasSuffix(output, '.mat')) {
    throw new InputError(`${output}: a body file is NetCDF. For a ROMULIS body file, use "romsim export".`);
  }
  await checkOutput(output, Object.values(request), { kind: 'a body file', isOfKind: isBodyFile, force });
}

function isBodyFile(path: string): Promise<boolean> {
  return withDataset(path, ({ attributes }) => attributes.format === BODY_FILE_FORMAT).catch(() => false);
}
