import { readdirSync } from 'node:fs';
import { join } from 'node:path';

export interface SegmentFile {
  readonly path: string;
  /** The system's name. */
  readonly name: string;
  readonly segment: number;
}

export function segmentPath(folder: string, name: string, segment: number): string {
  return join(folder, `${name}-${segment}-resp.nc`);
}

/** The response files in a folder, in the order of their numbers: all of them, or those of one system. */
export function listSegments(folder: string, name?: string): SegmentFile[] {
  const files: SegmentFile[] = [];
  for (const file of readdirSync(folder)) {
    // Names that start with "._" are the resource forks that macOS leaves on shared drives.
    const match = /^(?!\._)(.+)-([1-9]\d*)-resp\.nc$/.exec(file);
    if (match && (name === undefined || match[1] === name)) {
      files.push({ path: join(folder, file), name: match[1], segment: Number(match[2]) });
    }
  }
  return files.sort((a, b) => a.segment - b.segment);
}
