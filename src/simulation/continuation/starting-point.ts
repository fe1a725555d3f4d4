import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, type Warn } from '../../errors.js';
import { counted, listed } from '../../wording.js';
import type { OutputFolder } from '../output-folder.js';
import { NewerFormatError, readResponse } from '../response/read.js';
import type { Response } from '../response/response.js';
import type { SegmentFile } from '../response/segment-files.js';
import { digestState } from './fingerprint.js';

export interface SavedResponse {
  readonly path: string;
  readonly response: Response;
}

/** What a run goes on from, and what it does with the files that are in its folder. */
export interface StartingPoint {
  readonly saved?: SavedResponse;
  /** `saved` is the last whole segment in the folder. */
  readonly resumed?: boolean;
  /** Earlier results that `force` removes. */
  readonly replaced?: readonly SegmentFile[];
  /** Segments after `saved` that cannot be read. */
  readonly damaged?: readonly SegmentFile[];
}

/** Decides, and changes nothing. */
export async function findStartingPoint(
  folder: OutputFolder,
  from: SavedResponse | undefined,
  { resume, force }: { readonly resume?: boolean; readonly force?: boolean },
  warn: Warn,
): Promise<StartingPoint> {
  const existing = folder.segments();
  const inTheWay = from ? await notLeadingTo(from, existing) : existing;
  if (resume) return findLastWhole(inTheWay, from, warn);
  if (inTheWay.length > 0 && !force) {
    const names = inTheWay.map(({ path }) => basename(path));
    throw new InputError(
      `${folder.path}: earlier results are in the way (${listed(names, 3)}). ` +
        'Add --force to replace them or --resume to go on from them, or choose another folder with --out.',
    );
  }
  if (from && inTheWay.some(({ path }) => realpathSync(path) === realpathSync(from.path))) {
    throw new InputError(
      `${from.path}: this file holds segment ${from.response.segment}, and under its present name --force would ` +
        'remove it. Move it out of the output folder.',
    );
  }
  return { saved: from, replaced: inTheWay };
}

/** The segments in the folder, without those that lead up to the state of `from`. */
async function notLeadingTo({ response }: SavedResponse, existing: readonly SegmentFile[]): Promise<SegmentFile[]> {
  const last = existing.findLast(({ segment }) => segment <= response.segment);
  const found = last && (await readIfWhole(last.path));
  const link = last?.segment === response.segment ? digestState(response.checkpoint) : response.follows;
  const leadsThere = found && !(found instanceof InputError) && digestState(found.checkpoint) === link;
  return existing.filter(({ segment }) => !leadsThere || segment > response.segment);
}

async function findLastWhole(
  files: readonly SegmentFile[],
  from: SavedResponse | undefined,
  warn: Warn,
): Promise<StartingPoint> {
  const damaged: SegmentFile[] = [];
  for (const file of files.toReversed()) {
    const { path, segment } = file;
    const response = await readIfWhole(path);
    if (response instanceof InputError) {
      warn(`${response.message} Its segment is computed again, and the file is kept as ${basename(path)}.damaged.`);
      damaged.push(file);
      continue;
    }
    if (response.segment !== segment) {
      throw new InputError(`${path}: this file holds segment ${response.segment}. Give it back its name, or move it.`);
    }
    if (from && segment <= from.response.segment) {
      throw new InputError(
        `${path} is not of the run that goes on from ${from.path}. Choose another folder with --out.`,
      );
    }
    const missing = segment - files[0].segment + 1 - (files.length - damaged.length);
    if (missing > 0) {
      warn(`the folder lacks ${counted(missing, 'segment')} before ${path}; --resume does not fill gaps.`);
    }
    return { saved: { path, response }, resumed: true, damaged };
  }
  return { saved: from, damaged };
}

async function readIfWhole(path: string): Promise<Response | InputError> {
  try {
    return await readResponse(path);
  } catch (error) {
    if (error instanceof InputError && !(error instanceof NewerFormatError)) return error;
    throw error;
  }
}
