import { didYouMean, KeyError } from './errors.js';
import { brief, listed } from './wording.js';

/** One key of a law or a signal, declared once: validation, help and the JSON Schema follow from it. */
export interface KeySpec {
  description: string;
  /** `number` unless given. `numbers` is a list, and `file` a path relative to the file that names it. */
  kind?: 'number' | 'numbers' | 'text' | 'file';
  /** A key with no default is required, unless it is `optional`. */
  default?: number | string;
  optional?: boolean;
  /** Words that may stand in place of a number, such as `normal` for Fn; for `text`, the only values allowed. */
  words?: readonly string[];
  integer?: boolean;
  min?: number;
  max?: number;
  /** Exclusive bounds. */
  above?: number;
  below?: number;
}

export type KeySpecs = Readonly<Record<string, KeySpec>>;
export type KeyValue = number | string | ArrayLike<number>;
export type KeyValues = Readonly<Record<string, KeyValue | undefined>>;

/** The declared key that a user's word names: itself, or else the only one that differs from it in letter case. */
export function findKey(specs: KeySpecs, word: string): string | undefined {
  if (Object.hasOwn(specs, word)) return word;
  const matches = Object.keys(specs).filter((key) => key.toLowerCase() === word.toLowerCase());
  return matches.length === 1 ? matches[0] : undefined;
}

/**
 * The values under their declared names, in declared order, with the defaults filled in.
 * Throws a KeyError, which names the key as the user wrote it, for one that is unknown, missing or out of range.
 */
export function checkKeys(specs: KeySpecs, values: Readonly<Record<string, unknown>>): KeyValues {
  const given = new Map<string, KeyValue>();
  for (const [word, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const key = findKey(specs, word);
    if (key === undefined) throw unknownKey(word, Object.keys(specs));
    if (given.has(key)) throw new KeyError(word, `"${key}" is given twice. Remove one.`);
    given.set(key, checkValue(word, specs[key], value));
  }
  const checked: Record<string, KeyValue> = {};
  for (const [key, spec] of Object.entries(specs)) {
    const value = given.get(key) ?? spec.default;
    if (value !== undefined) checked[key] = value;
    else if (!spec.optional) throw missingKey(key, spec);
  }
  return checked;
}

/** Checked values, for a law or a signal whose keys are all numbers. */
export function numbersOf(values: KeyValues): Readonly<Record<string, number>> {
  return values as Record<string, number>;
}

export function missingKey(key: string, spec: KeySpec): KeyError {
  return new KeyError(key, `"${key}" is missing (${spec.description}). Give ${describeRange(spec)}.`);
}

/** What a key may hold, in words: "a number above 0, or normal". */
export function describeRange(spec: KeySpec): string {
  if (spec.kind === 'file') return "a file's path";
  if (spec.kind === 'text') return spec.words ? `one of ${spec.words.join(', ')}` : 'text';
  const bounds = Object.entries({ above: spec.above, 'at least': spec.min, below: spec.below, 'at most': spec.max })
    .flatMap(([relation, bound]) => (bound === undefined ? [] : [` ${relation} ${brief(bound)}`]))
    .join(' and')
    .replace(/^ at/, ' of at');
  const noun = spec.integer ? 'whole number' : 'number';
  const numbers = spec.kind === 'numbers' ? `a list of ${noun}s${bounds}` : `a ${noun}${bounds}`;
  return spec.words ? `${numbers}, or ${spec.words.map((word) => `"${word}"`).join(' or ')}` : numbers;
}

function unknownKey(word: string, keys: readonly string[]): KeyError {
  const known = keys.length > 0 ? `The keys are: ${listed(keys, 16)}.` : 'This takes no keys.';
  return new KeyError(word, `unknown key "${word}".${didYouMean(word, keys)} ${known}`);
}

function checkValue(key: string, spec: KeySpec, value: unknown): KeyValue {
  const refuse = (found: string): KeyError => new KeyError(key, `"${key}" must be ${describeRange(spec)}, ${found}.`);
  const isText = spec.kind === 'text' || spec.kind === 'file';
  if (typeof value === 'string') {
    const word = spec.words?.find((candidate) => candidate.toLowerCase() === value.trim().toLowerCase());
    if (word !== undefined) return word;
    if (isText && !spec.words) return value;
  } else if (spec.kind === 'numbers') {
    const list = isList(value) ? value : [value];
    for (let k = 0; k < list.length; k++) {
      if (!isInRange(spec, list[k])) throw refuse(`but entry ${k + 1} is ${shown(list[k])}`);
    }
    return list as ArrayLike<number>;
  } else if (!isText && isInRange(spec, value)) return value;
  throw refuse(`not ${shown(value)}`);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isInRange(spec: KeySpec, value: unknown): value is number {
  if (typeof value !== 'number' || !Number.isFinite(value) || (spec.integer && !Number.isInteger(value))) return false;
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = spec;
  return value >= min && value <= max && value > above && value < below;
}

function shown(value: unknown): string {
  if (typeof value === 'number') return brief(value, 15);
  if (typeof value === 'string') return `"${value}"`;
  if (value === null) return 'empty';
  if (isList(value)) return 'a list';
  return typeof value === 'object' ? 'a mapping' : String(value);
}
