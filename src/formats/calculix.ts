// What *FREQUENCY,SOLVER=MATRIXSTORAGE writes: JOB.sti and JOB.mas, each an upper triangle as lines of
// "row column value", and JOB.dof, a line of "node.direction" for each row.
import { existsSync } from 'node:fs';
import { InputError } from '../errors.js';
import { EntryList, type Label } from './entry-list.js';
import { siblingFile } from './job-files.js';
import { parseNumber, readText } from './text.js';

export interface CalculixMatrices {
  readonly labels: Label[];
  readonly K: EntryList;
  readonly M: EntryList;
}

/** Reads the three files of the job that `path` belongs to. The two matrices look alike, so only names tell them apart. */
export function readCalculix(path: string): CalculixMatrices {
  const [stiffness, mass, map] = ['.sti', '.mas', '.dof'].map((suffix) => {
    const file = siblingFile(path, suffix);
    if (existsSync(file)) return file;
    throw new InputError(
      `${path}: CalculiX's matrices are three files, and ${file} is missing. Keep the job's .sti, .mas and .dof together.`,
    );
  });
  const labels = readLabels(map);
  return { labels, K: readTriangle(stiffness, labels.length, map), M: readTriangle(mass, labels.length, map) };
}

function readLabels(path: string): Label[] {
  const labels: Label[] = [];
  const lines = readText(path).trimEnd().split('\n');
  for (const [k, line] of lines.entries()) {
    if (line.trim() === '') continue;
    const match = /^\s*([1-9]\d{0,9})\.([1-6])\s*$/.exec(line);
    if (!match) {
      const cause = k === lines.length - 1 ? 'The file is truncated.' : 'Run CalculiX again.';
      throw new InputError(
        `${path}:${k + 1}: a node and a direction from 1 to 6, such as 12.3, should be here. ${cause}`,
      );
    }
    labels.push([Number(match[1]), Number(match[2])]);
  }
  return labels;
}

function readTriangle(path: string, size: number, map: string): EntryList {
  const text = readText(path).trimEnd();
  const pattern = /\s*(\d+)[ \t]+(\d+)[ \t]+(\S+)[ \t]*(?:\n|$)/y;
  const refusal = (at: number, message: string): InputError =>
    new InputError(`${path}:${text.slice(0, at).split('\n').length}: ${message}`);
  const entries = new EntryList();
  let whole = false;
  for (let at = 0; at < text.length; at = pattern.lastIndex) {
    const match = pattern.exec(text);
    const value = match ? realOf(match[3]) : undefined;
    if (!match || value === undefined) {
      if (text.includes('\n', at)) throw refusal(at, 'a row, a column and a value should be here. Run CalculiX again.');
      whole = false;
      break;
    }
    const [row, column] = [Number(match[1]), Number(match[2])];
    if (row < 1 || row > column) {
      throw refusal(at, 'this entry is outside the upper triangle, which is all that CalculiX writes.');
    }
    if (column > size) {
      throw refusal(at, `this is column ${column}, but ${map} lists ${size}. It is truncated, or from another job.`);
    }
    entries.addMirrored(row - 1, column - 1, value);
    // CalculiX ends with the last diagonal entry, and gives every value an exponent of two digits.
    whole = row === size && /[ed][+-]\d\d/i.test(match[3]);
  }
  if (!whole) {
    throw new InputError(
      `${path}: this file is truncated, or from another job than ${map}: it stops before the end of column ${size}.`,
    );
  }
  return entries;
}

/** There are millions, so the plain form is tried first. */
function realOf(text: string): number | undefined {
  const value = Number(text);
  return Number.isFinite(value) ? value : parseNumber(text);
}
