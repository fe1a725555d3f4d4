type Interval = readonly [low: number, high: number];

/** A smooth function of one argument, with all that is needed to differentiate it and to bound it. */
export interface SmoothFunction {
  value(x: number): number;
  /** The first and second derivatives, given the value `y` at `x`. */
  slope(x: number, y: number): number;
  curvature(x: number, y: number): number;
  /** The least and greatest values for an argument between `low` and `high`. */
  range(low: number, high: number): Interval;
  /** How many features (cycles, rises, peaks) the function can go through between `low` and `high`. */
  features(low: number, high: number): number;
  /** The arguments between which it has all of its features, if there are such. */
  readonly active?: Interval;
}

type Rule = Pick<SmoothFunction, 'value' | 'slope' | 'curvature'>;

const clamp = (x: number, low: number, high: number): number => Math.min(Math.max(x, low), high);

/** Below exp(−40) a term is lost in the round-off of its own peak. Above exp(80) it, or its reciprocal, hides nothing. */
const EXPONENTIAL: Interval = [-40, 80];
const SATURATING: Interval = [-20, 20];

/** One feature is a change by a factor of exp(4). */
const rises = (low: number, high: number, [from, to]: Interval): number =>
  (clamp(high, from, to) - clamp(low, from, to)) / 4;
const cycles = (low: number, high: number): number => (high - low) / (2 * Math.PI);
const noFeatures = (): number => 0;

/** Near a pole, a function changes its look each time that the distance to the pole shrinks by a few times. */
function poleFeatures(low: number, high: number): number {
  if (low === high || low > 1e35 || high < -1e35) return 0;
  return low <= 0 && high >= 0 ? Infinity : Math.abs(Math.log(high / low)) / 2;
}

function magnitudes(low: number, high: number): [number, number] {
  return [Math.max(low, -high, 0), Math.max(-low, high)];
}

function monotonic(rule: Rule, features: SmoothFunction['features'], from = -Infinity, to = Infinity): SmoothFunction {
  const range = (low: number, high: number): [number, number] => {
    const [a, b] = [rule.value(clamp(low, from, to)), rule.value(clamp(high, from, to))];
    return [Math.min(a, b), Math.max(a, b)];
  };
  return { ...rule, range, features };
}

function localised(rule: Rule, active: Interval): SmoothFunction {
  return { ...monotonic(rule, (low, high) => rises(low, high, active)), active };
}

/** A sine or a cosine, which has a crest at `crest`. */
function harmonic(value: (x: number) => number, slope: (x: number) => number, crest: number): SmoothFunction {
  const range = (low: number, high: number): [number, number] => {
    const holds = (phase: number): boolean => !(Math.ceil(cycles(phase, low)) > cycles(phase, high));
    const [a, b] = [value(low), value(high)];
    return [holds(crest + Math.PI) ? -1 : Math.min(a, b), holds(crest) ? 1 : Math.max(a, b)];
  };
  return { value, slope, curvature: (_, y) => -y, range, features: cycles };
}

/** x^p, for a constant p that is not negative. */
export function power(p: number): SmoothFunction {
  const rule: Rule = {
    value: p === 2 ? (x) => x * x : p === 0.5 ? Math.sqrt : (x) => x ** p,
    slope: (x) => (p === 0 ? 0 : p * x ** (p - 1)),
    curvature: (x) => (p === 0 || p === 1 ? 0 : p * (p - 1) * x ** (p - 2)),
  };
  // A high power turns a broad crest into a narrow pulse.
  const features = (low: number, high: number): number => {
    const [least, most] = magnitudes(low, high);
    return p <= 8 ? 0 : rises(p * Math.log(least), p * Math.log(most), EXPONENTIAL);
  };
  const rising = monotonic(rule, features, Number.isInteger(p) ? -Infinity : 0);
  return p % 2 === 0 ? { ...rising, range: (low, high) => rising.range(...magnitudes(low, high)) } : rising;
}

export const RECIPROCAL: SmoothFunction = {
  value: (x) => 1 / x,
  slope: (_, y) => -y * y,
  curvature: (_, y) => 2 * y * y * y,
  range: (low, high) => (low <= 0 && high >= 0 ? [-Infinity, Infinity] : [1 / high, 1 / low]),
  features: poleFeatures,
};

const arcSineSlope = (x: number): number => 1 / Math.sqrt(1 - x * x);

export const SMOOTH_FUNCTIONS = {
  sin: harmonic(Math.sin, Math.cos, Math.PI / 2),
  cos: harmonic(Math.cos, (x) => -Math.sin(x), 0),
  exp: localised({ value: Math.exp, slope: (_, y) => y, curvature: (_, y) => y }, EXPONENTIAL),
  expm1: localised({ value: Math.expm1, slope: Math.exp, curvature: Math.exp }, EXPONENTIAL),
  log: monotonic({ value: Math.log, slope: (x) => 1 / x, curvature: (x) => -1 / (x * x) }, poleFeatures, 0),
  log2: logarithm(Math.log2, Math.LOG2E),
  log10: logarithm(Math.log10, Math.LOG10E),
  sinh: localised({ value: Math.sinh, slope: Math.cosh, curvature: (_, y) => y }, SATURATING),
  tanh: localised(
    { value: Math.tanh, slope: (_, y) => 1 - y * y, curvature: (_, y) => -2 * y * (1 - y * y) },
    SATURATING,
  ),
  atan: monotonic(
    { value: Math.atan, slope: (x) => 1 / (1 + x * x), curvature: (x) => (-2 * x) / (1 + x * x) ** 2 },
    (low, high) => (Math.asinh(high) - Math.asinh(low)) / 2,
  ),
  asin: monotonic(
    { value: Math.asin, slope: arcSineSlope, curvature: (x) => x * arcSineSlope(x) ** 3 },
    noFeatures,
    -1,
    1,
  ),
  cbrt: monotonic(
    { value: Math.cbrt, slope: (_, y) => 1 / (3 * y * y), curvature: (_, y) => -2 / (9 * y ** 5) },
    noFeatures,
  ),
} as const;

function logarithm(value: (x: number) => number, factor: number): SmoothFunction {
  return monotonic({ value, slope: (x) => factor / x, curvature: (x) => -factor / (x * x) }, poleFeatures, 0);
}
