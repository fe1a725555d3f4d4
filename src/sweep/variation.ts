import { blamedOn, didYouMean, InputError, type Warn } from '../errors.js';
import { parseNumber } from '../formats/text.js';
import { LIMITS } from '../limits.js';
import { normalQuantile } from './statistics.js';

/** The value below which a given part of a distribution lies. */
export type Quantile = (probability: number) => number;

/** One `--vary`: values to go through, or a distribution to draw from. */
export type Variation = { readonly name: string } & ({ readonly values: number[] } | { readonly quantile: Quantile });

/** Reads `Fs=1000,2000`, `chi=-0.8:-0.2:7` or `Fs=normal(4000,400)`. */
export function parseVariation(text: string, warn: Warn): Variation {
  try {
    const [, name, rest] = /^\s*([^=\s]+)\s*=\s*(\S.*)$/.exec(text.trimEnd()) ?? [];
    if (!name) throw new InputError('write NAME=VALUES, such as Fs=1000,2000,4000 or chi=-0.8:-0.2:7.');
    const [, kind, terms] = /^([a-z][a-z_-]*)\s*[(:](.*?)\)?$/i.exec(rest) ?? [];
    if (kind) return { name, quantile: parseDistribution(kind, terms.split(/[,:]/)) };
    const items = rest.replace(/^\[(.*)\]$/, '$1').split(',');
    const warnOfFlag = (message: string): void => warn(`--vary ${text}: ${message}`);
    return {
      name,
      values: items.flatMap((item) => (item.includes(':') ? parseRange(item, warnOfFlag) : number(item))),
    };
  } catch (error) {
    throw blamedOn(`--vary ${text}`, error);
  }
}

function number(text: string): number {
  const value = parseNumber(text);
  // Adding zero turns −0 into 0, as it would come back from the sweep's own file.
  if (value !== undefined) return value + 0;
  throw new InputError(text.trim() === '' ? 'a value is missing.' : `"${text.trim()}" is not a finite number.`);
}

const RANGE = 'A range is FIRST:LAST:COUNT, as in linspace, and has no step';

function parseRange(text: string, warn: Warn): number[] {
  const parts = text.split(':');
  const geometric = parts.length === 4 && parts[3].trim() === 'log';
  if (parts.length !== 3 && !geometric) throw new InputError(`"${text}" is not a range. ${RANGE}.`);
  const [first, last, count] = parts.slice(0, 3).map(number);
  if (!Number.isInteger(count) || count < 1 || (count === 1) !== (first === last)) {
    throw new InputError(`there cannot be ${count} different values from ${first} to ${last}. ${RANGE}.`);
  }
  if (count > LIMITS.sweepPoints) {
    throw new InputError(`this gives ${count} values, and the limit is ${LIMITS.sweepPoints}. ${RANGE}.`);
  }
  if (geometric && Math.sign(first) * Math.sign(last) <= 0) {
    throw new InputError('the ends of a logarithmic range must have one sign, and neither may be zero.');
  }
  const stepsInMatlab = (count - first) / last;
  if (count > 50 && Number.isInteger(stepsInMatlab) && stepsInMatlab > 0 && stepsInMatlab < count / 5) {
    warn(`this is ${count} values from ${first} to ${last}. ${RANGE}.`);
  }
  return Array.from({ length: count }, (_, k) => {
    if (k === 0 || k === count - 1) return k === 0 ? first : last;
    const part = k / (count - 1);
    if (geometric) return Number((first * (last / first) ** part).toPrecision(14));
    return withoutRoundOff(first * (1 - part) + last * part, Math.max(Math.abs(first), Math.abs(last)));
  });
}

/** −0.7 rather than −0.7000000000000001, so that a point is the one that `--set chi=-0.7` runs. */
function withoutRoundOff(value: number, scale: number): number {
  const digits = 14 - Math.floor(Math.log10(scale)) + Math.floor(Math.log10(Math.abs(value)));
  return digits < 1 ? 0 : Number(value.toPrecision(digits));
}

/** Each way to give a distribution, by the names of its two terms. The first is the one that needs no names. */
const DISTRIBUTIONS: Readonly<Record<string, Readonly<Record<string, (a: number, b: number) => Quantile>>>> = {
  uniform: { 'low,high': uniform },
  normal: { 'mean,sd': normal },
  lognormal: {
    'mu,sigma': logNormal,
    'median,sigma': (median, sigma) => logNormal(Math.log(positive('the median', median)), sigma),
    'mean,sd'(mean, sd) {
      const variance = Math.log1p((positive('the standard deviation', sd) / positive('the mean', mean)) ** 2);
      return logNormal(Math.log(mean) - variance / 2, Math.sqrt(variance));
    },
  },
};

function parseDistribution(word: string, terms: readonly string[]): Quantile {
  const [kind, kinds] = [word.toLowerCase().replace(/[_-]/g, ''), Object.keys(DISTRIBUTIONS)];
  if (!kinds.includes(kind)) {
    throw new InputError(`"${word}" is not a distribution.${didYouMean(kind, kinds)} There are ${kinds.join(', ')}.`);
  }
  const forms = Object.entries(DISTRIBUTIONS[kind]);
  const given = terms.map((term) => /^(?:\s*(\w+)\s*=)?(.*)$/.exec(term) as RegExpExecArray);
  const form = forms.find(
    ([names]) => given.length === 2 && names.split(',').every((name, k) => (given[k][1] ?? name) === name),
  );
  if (form) return form[1](number(given[0][2]), number(given[1][2]));
  const spellings = forms.map(([names]) => `${kind}(${names.replace(',', '=…,')}=…)`);
  throw new InputError(`write ${spellings.join(' or ')}.`);
}

function uniform(low: number, high: number): Quantile {
  if (low >= high) throw new InputError('the low end must come first, and be below the high one.');
  return (probability) => low * (1 - probability) + high * probability;
}

function normal(mean: number, deviation: number): Quantile {
  positive('the standard deviation', deviation);
  return (probability) => mean + deviation * normalQuantile(probability);
}

/** No physical quantity is e to a higher power than this, so such a `mu` was meant for the median. */
const LARGEST_MU = 70;

function logNormal(mu: number, sigma: number): Quantile {
  const logarithm = normal(mu, sigma);
  if (mu > LARGEST_MU || sigma > LARGEST_MU / 7) {
    throw new InputError(
      'mu and sigma are the mean and deviation of the logarithm, as in MATLAB and NumPy, and these are too large. ' +
        'For the values themselves, write lognormal(median=…,sigma=…) or lognormal(mean=…,sd=…).',
    );
  }
  return (probability) => Math.exp(logarithm(probability));
}

function positive(what: string, value: number): number {
  if (value > 0) return value;
  throw new InputError(`${what} must be above zero, but is ${value}.`);
}
