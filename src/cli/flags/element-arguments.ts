import { blamedOn, InputError } from '../../errors.js';
import { checkKeys, findKey, type KeySpec, type KeySpecs } from '../../keys.js';
import { LIMITS } from '../../limits.js';
import { evaluateExpression } from '../../signals/expression.js';

/** A number, or a formula such as 2*pi*30. */
async function readNumber(subject: string, text: string): Promise<number> {
  try {
    return await evaluateExpression(text, {});
  } catch (error) {
    throw blamedOn(subject, error);
  }
}

/** The number of a flag that may be absent, checked against a range. */
export async function readOption(
  flag: string,
  text: string | undefined,
  range: Partial<KeySpec>,
): Promise<number | undefined> {
  if (text === undefined) return undefined;
  const value = await readNumber(flag, text);
  checkKeys({ [flag]: { description: flag, ...range } }, { [flag]: value });
  return value;
}

/** Numbers with commas between them, and brackets around them or not. */
export async function readList(subject: string, text: string): Promise<number[]> {
  const inner = text.trim().replace(/^\[(.*)\]$/, '$1');
  // A comma inside parentheses belongs to a formula.
  const entries = inner.split(/,(?![^(]*\))/);
  if (entries.some((entry) => entry.trim() === '')) {
    throw new InputError(`${subject}: "${text}" has an empty entry. Give numbers with commas between them.`);
  }
  return Promise.all(entries.map((entry) => readNumber(subject, entry)));
}

/** A list, or LOW:HIGH[:COUNT] in equal ratios, with three amplitudes a decade unless counted. */
export async function readAmplitudes(text: string): Promise<number[]> {
  const isRange = text.includes(':');
  const numbers = await readList('--amplitude', isRange ? text.replaceAll(':', ',') : text);
  if (numbers.some((number) => number <= 0)) {
    throw new InputError(`--amplitude: each number in "${text}" must be above 0.`);
  }
  if (!isRange) return numbers;
  const [low, high, count = Math.max(2, 1 + Math.round(3 * (Math.log10(high) - Math.log10(low))))] = numbers;
  const isSound = numbers.length <= 3 && !text.includes(',') && low < high && Number.isInteger(count);
  if (!isSound || count < 2 || count > LIMITS.drivenAmplitudes) {
    const form = `LOW:HIGH or LOW:HIGH:COUNT, with LOW below HIGH and a COUNT from 2 to ${LIMITS.drivenAmplitudes}`;
    throw new InputError(`--amplitude: "${text}" should be ${form}.`);
  }
  return Array.from({ length: count }, (_, k) => Number((low * (high / low) ** (k / (count - 1))).toPrecision(14)));
}

/** The values of `key=value` words, each read as its key declares. Unknown keys are left for `checkKeys` to refuse. */
export async function readSettings(specs: KeySpecs, words: readonly string[]): Promise<Record<string, unknown>> {
  const values = new Map<string, unknown>();
  for (const word of words) {
    const [, key, text] = word.match(/^([^=]+)=(.+)$/s) ?? [];
    if (key === undefined) throw new InputError(`"${word}" should be key=value, such as Fs=4000.`);
    if (values.has(key)) throw new InputError(`"${key}" is given twice. Remove one.`);
    const spec = specs[findKey(specs, key) ?? ''];
    const isWord = spec?.kind === 'text' || spec?.words?.some((known) => known.toLowerCase() === text.toLowerCase());
    const isList = spec ? spec.kind === 'numbers' : key === 'params';
    if (isList) values.set(key, await readList(key, text));
    else values.set(key, !spec || isWord ? text : await readNumber(key, text));
  }
  return Object.fromEntries(values);
}
