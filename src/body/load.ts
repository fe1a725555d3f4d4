import { KeyError, type Warn } from '../errors.js';
import { readHead } from '../formats/binary-file.js';
import { netcdfContainer } from '../formats/netcdf/open.js';
import type { Body } from './body.js';
import { checkBody, checkNodesets, warnOfNegativeDamping } from './check.js';
import type { BodyFormat } from './readers/formats.js';
import { formatOf } from './readers/identify.js';
import { attachMesh } from './readers/mesh.js';
import { BODY_OPTIONS, type BodyOption, type BodyRequest, type ReaderRequest } from './request.js';

/** Reads a body of any format, which is told by the file's first bytes and never by its suffix. */
export async function loadBody(request: BodyRequest, warn: Warn = () => {}): Promise<Body> {
  const { viscoelastic } = request;
  const format = formatOf(request.file);
  const { ownRequest, exodusMesh } = readerRequest(request, format);
  let body = checkBody(await (await format.load()).readBody(ownRequest, warn));
  warnOfNegativeDamping(body, warn);
  if (exodusMesh) body = await attachMesh(body, exodusMesh, format.sharesJobWithMesh ?? false, warn);
  if (viscoelastic !== undefined) {
    body = await (await import('./readers/viscoelastic.js')).attachPartsFile(body, viscoelastic, warn);
  }
  return checkNodesets(body);
}

/** The part of a request that is for the format's reader, and the Exodus mesh that is not. */
export function readerRequest(
  request: BodyRequest,
  format: Pick<BodyFormat, 'name' | 'options'>,
): {
  ownRequest: ReaderRequest;
  exodusMesh?: string;
} {
  const { mesh, viscoelastic: _, ...others } = request;
  const hasExodusMesh = mesh !== undefined && netcdfContainer(readHead(mesh, 4)) !== undefined;
  const ownRequest = hasExodusMesh ? { ...others, hasExodusMesh } : { ...others, mesh };
  checkOptions(ownRequest, format);
  return { ownRequest, exodusMesh: hasExodusMesh ? mesh : undefined };
}

function checkOptions(request: BodyRequest, { name, options = [] }: Pick<BodyFormat, 'name' | 'options'>): void {
  for (const option of Object.keys(BODY_OPTIONS) as BodyOption[]) {
    if (request[option] === undefined || options.includes(option)) continue;
    throw new KeyError(
      option,
      option === 'mesh'
        ? `${request.mesh}: this is not an Exodus file, which the mesh of ${request.file} must be.`
        : `${request.file}: "${option}" has no meaning for ${name}. Remove it.`,
    );
  }
}
