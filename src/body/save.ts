import { writeNetcdf } from '../formats/netcdf/write.js';
import { zeros } from '../linalg/matrix.js';
import type { Body } from './body.js';
import { BODY_FILE_FORMAT, BODY_FILE_VERSION, bodyToNetcdf } from './body-file.js';
import { interiorAtRest } from './interior.js';
import { nodesToKeep } from './kept-nodes.js';

/** Writes a body file, with recovery rows for the given nodes. Appendix A calls for C and G, so both are always there. */
export async function saveBody(
  path: string,
  body: Body,
  recovered: readonly number[] = nodesToKeep(body).nodes,
): Promise<void> {
  const complete = { ...body, C: body.C ?? zeros(body.M.rows), G: interiorAtRest(body) };
  const attributes = {
    format: BODY_FILE_FORMAT,
    format_version: BODY_FILE_VERSION,
    source: body.source,
    G_is_derived: body.G ? 0 : 1,
  };
  writeNetcdf(path, { ...(await bodyToNetcdf(complete, '', recovered)), attributes });
}
