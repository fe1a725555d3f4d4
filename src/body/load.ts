import { InputError, KeyError, type Warn } from '../errors.js';
import { readHead } from '../formats/binary-file.js';
import { netcdfContainer } from '../formats/netcdf/open.js';
import { decodeText } from '../formats/text.js';
import type { Body } from './body.js';
import { checkBody, checkNodesets } from './check.js';
import { attachMesh } from './mesh.js';
import {
  BODY_FORMATS,
  BODY_OPTIONS,
  type BodyFormat,
  type BodyOption,
  type BodyRequest,
  type FileHead,
} from './readers.js';

/** Enough to get past the comments that a text format may open with. */
const HEAD_BYTES = 2 ** 16;

/** Reads a body of any format, which is told by the file's first bytes and never by its suffix. */
export async function loadBody(request: BodyRequest, warn: Warn = () => {}): Promise<Body> {
  const { mesh, viscoelastic, ...others } = request;
  const format = formatOf(request.file);
  const hasExodusMesh = mesh !== undefined && netcdfContainer(readHead(mesh, 4)) !== undefined;
  const ownRequest = hasExodusMesh ? { ...others, hasExodusMesh } : { ...others, mesh };
  checkOptions(ownRequest, format);

  let body = checkBody(await (await format.load()).readBody(ownRequest, warn));
  if (hasExodusMesh) body = await attachMesh(body, mesh, format.sharesJobWithMesh ?? false, warn);
  if (viscoelastic !== undefined)
    body = await (await import('./viscoelastic.js')).attachPartsFile(body, viscoelastic, warn);
  return checkNodesets(body);
}

function formatOf(path: string): BodyFormat {
  const bytes = readHead(path, HEAD_BYTES);
  let text: string | undefined;
  const head: FileHead = {
    bytes,
    get text(): string {
      text ??= textOrNothing(bytes, path);
      return text;
    },
  };
  const format = BODY_FORMATS.find(({ matches }) => matches(head));
  if (!format) throw new InputError(`${path}: ${whyNoBody(head)}`);
  return format;
}

function textOrNothing(bytes: Buffer, path: string): string {
  try {
    return decodeText(bytes, path);
  } catch {
    return '';
  }
}

/** Files that are often given in place of a body, by their first characters. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^%%?MatrixMarket/i, 'this Matrix Market file holds one matrix. Name it as M or K in a YAML body.'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer. Fetch the file itself with "git lfs pull".'],
  [/^(.\x8b|PK\W\W|BZh\d|\xfd7zXZ)/, 'this is a compressed archive. Unpack it first.'],
  [/^netcdf .*\{/, 'this is the text that ncdump prints. Give the NetCDF file itself, or make one with ncgen.'],
  [/^\s*<(!doctype|html)/i, 'this is a web page, as a failed download leaves. Fetch the file again.'],
];

function whyNoBody({ bytes }: FileHead): string {
  if (bytes.length === 0) return 'the file is empty.';
  const start = bytes.toString('latin1', 0, 200);
  const formats = BODY_FORMATS.map(({ name }) => `\n  ${name}`).join('');
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(start));
  return lookalike?.[1] ?? `this is not a body in any format that romsim reads. Give one of these:${formats}`;
}

function checkOptions(request: BodyRequest, { name, options = [] }: BodyFormat): void {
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
