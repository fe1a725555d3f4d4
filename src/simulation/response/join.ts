import { resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { readHead } from '../../formats/binary-file.js';
import { isFolder } from '../../formats/make-folder.js';
import { netcdfContainer, withDataset } from '../../formats/netcdf/open.js';
import type { Counters } from '../../integrators/stepper.js';
import { brief, listed } from '../../wording.js';
import { digestState } from '../continuation/fingerprint.js';
import { buildHistories, valuesOf } from './histories.js';
import { isResponse, readResponse } from './read.js';
import type { Response, SystemRecord } from './response.js';
import { listSegments } from './segment-files.js';

interface Segment {
  readonly path: string;
  readonly response: Response;
}

/**
 * Joins the segments of one run, given in any order, with each shared instant once. A folder stands for the segments
 * in it. Gaps and segments of different runs are refused.
 */
export async function readResponses(paths: string | readonly string[]): Promise<Response> {
  const segments: Segment[] = [];
  for (const path of expandFolders(typeof paths === 'string' ? [paths] : paths)) {
    segments.push({ path, response: await readResponse(path) });
  }
  if (segments.length === 0) throw new InputError('No response file was named.');
  segments.sort((a, b) => a.response.segment - b.response.segment);
  checkOneEach(segments);
  for (let k = 1; k < segments.length; k++) checkJoint(segments[k - 1], segments[k]);
  return joinResponses(segments.map(({ response }) => response));
}

/** Whether a path is for `readResponses`: a response file, or a folder. */
export async function holdsResponses(path: string): Promise<boolean> {
  return isFolder(path) || (netcdfContainer(readHead(path, 16)) !== undefined && withDataset(path, isResponse));
}

/** Joins consecutive segments. At a shared instant the earlier one's sample is kept. */
function joinResponses(parts: readonly Response[]): Response {
  if (parts.length === 1) return parts[0];
  const last = parts[parts.length - 1];
  const samples = parts.reduce((sum, { time }) => sum + time.length - 1, 1);
  const histories = buildHistories(samples, last, (name, width) => {
    const joined = new Float64Array(samples * width);
    let at = 0;
    for (const [k, part] of parts.entries()) {
      const values = valuesOf(part, name).subarray(k === 0 ? 0 : width);
      joined.set(values, at);
      at += values.length;
    }
    return joined;
  });
  const counters = parts.map((part) => part.counters).reduce((sum, next) => addCounters(sum, next));
  // An earlier segment may have had other loads, which ended with it.
  const earlier = parts.slice(0, -1).map(({ loadsEnd = Infinity, checkpoint }) => Math.min(loadsEnd, checkpoint.time));
  const loadsEnd = last.loadsEnd === undefined ? undefined : earlier.reduce((a, b) => Math.max(a, b), last.loadsEnd);
  return { ...last, ...histories, counters, loadsEnd, firstSegment: parts[0].firstSegment, follows: parts[0].follows };
}

/** a + factor b. */
export function addCounters(a: Counters, b: Counters, factor = 1): Counters {
  return {
    steps: a.steps + factor * b.steps,
    rejected: a.rejected + factor * b.rejected,
    evaluations: a.evaluations + factor * b.evaluations,
    factorisations: a.factorisations + factor * b.factorisations,
  };
}

/** Whether two responses have the same histories, column for column. */
export function sameColumns(a: SystemRecord, b: SystemRecord): boolean {
  const columns = ({ outputs, elements, interfaces }: SystemRecord): string =>
    JSON.stringify([
      outputs.map(({ body, node, direction }) => [body, node, direction]),
      elements.map(({ master, slave, direction }) => [master.body, master.node, slave.body, slave.node, direction]),
      interfaces.length,
    ]);
  return columns(a) === columns(b);
}

function expandFolders(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    if (!isFolder(path)) return [path];
    const found = listSegments(path);
    if (found.length === 0) throw new InputError(`${path}: this folder holds no response files (NAME-1-resp.nc, …).`);
    return found.map((file) => file.path);
  });
  return [...new Map(files.map((path) => [resolve(path), path])).values()];
}

function checkOneEach(segments: readonly Segment[]): void {
  const k = segments.findIndex(({ response }, i) => i > 0 && response.segment === segments[i - 1].response.segment);
  if (k < 0) return;
  const { path, response } = segments[k];
  const names = [...new Set(segments.map((segment) => segment.response.name))];
  throw new InputError(
    `${segments[k - 1].path} and ${path} are both segment ${response.segment}` +
      (names.length > 1 ? `, of different runs (${listed(names)})` : '') +
      `. Name the files of one run, such as ${response.name}-*-resp.nc.`,
  );
}

function checkJoint(earlier: Segment, later: Segment): void {
  const [a, b] = [earlier.response, later.response];
  const both = `${earlier.path} and ${later.path}`;
  if (b.segment > a.segment + 1) {
    const gap =
      b.segment > a.segment + 2 ? `segments ${a.segment + 1} to ${b.segment - 1} are` : `segment ${a.segment + 1} is`;
    const times = `t = ${brief(a.checkpoint.time)} to ${brief(b.time[0])}`;
    throw new InputError(`There is a gap between ${both}: ${gap} missing (${times}). Name every segment in between.`);
  }
  if (b.follows !== digestState(a.checkpoint)) {
    throw new InputError(
      `${both} are of different runs: the second does not go on from the state at which the first ends.`,
    );
  }
  if (!sameColumns(a, b)) {
    throw new InputError(
      `${both} hold different outputs or recorded elements, so they cannot be joined. Read them apart.`,
    );
  }
}
