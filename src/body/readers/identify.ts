import { InputError } from '../../errors.js';
import { readHead } from '../../formats/binary-file.js';
import { NASTRAN_LISTING } from '../../formats/nastran/signatures.js';
import { decodeText } from '../../formats/text.js';
import { BODY_FORMATS, type BodyFormat, type FileHead } from './formats.js';

/** Enough to get past the comments that a text format may open with. */
const HEAD_BYTES = 2 ** 16;

/** Tells a body's format by its first bytes, or refuses the file with what it seems to be. */
export function formatOf(path: string): BodyFormat {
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
  [/^\s*SOLUTION\b/im, 'this is a Sierra/SD input deck. Give the superelement that its CBModel section writes.'],
  [/^\s*[-+.\d][-+.\deEdD\s,;]*$/, 'this is a table of numbers. If it is a matrix, name it as M or K in a YAML body.'],
  [/^\s*<(!doctype|html)/i, 'this is a web page, as a failed download leaves. Fetch the file again.'],
];

/** And by what their text holds. */
const SOLVER_FILES: readonly (readonly [RegExp, string])[] = [
  [NASTRAN_LISTING, "this is Nastran's printed output, which holds no matrices. Give the job's OP4 or punch file."],
  [
    /^[ \t]*\*(NODE|HEADING|INCLUDE)\b/im,
    'this is an Abaqus or CalculiX input deck, which holds no matrices. Give the .mtx or .sti file that the job ' +
      'wrote, with this as its mesh. CalculiX writes one for *FREQUENCY, SOLVER=MATRIXSTORAGE.',
  ],
];

function whyNoBody({ bytes, text }: FileHead): string {
  if (bytes.length === 0) return 'the file is empty.';
  const start = Buffer.from(bytes).toString('latin1', 0, 1000);
  const formats = BODY_FORMATS.map(({ name }) => `\n  ${name}`).join('');
  const lookalike =
    LOOKALIKES.find(([pattern]) => pattern.test(start)) ?? SOLVER_FILES.find(([pattern]) => pattern.test(text));
  return lookalike?.[1] ?? `this is not a body in any format that romsim reads. Give one of these:${formats}`;
}
