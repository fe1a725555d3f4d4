import { power, SMOOTH_FUNCTIONS } from './operations.js';
import type { ProgramBuilder, Register } from './program.js';

/** Writes a function or an operator in the program's few instructions. */
type Word = (p: ProgramBuilder, ...operands: Register[]) => Register;

const { sin, cos, exp, log, asin, atan } = SMOOTH_FUNCTIONS;

const negate: Word = (p, x) => p.subtract(p.constant(0), x);
const inverse: Word = (p, x) => p.divide(p.constant(1), x);
const opposite: Word = (p, truth) => p.subtract(p.constant(1), truth);
const larger: Word = (p, x, y) => p.positive(p.subtract(x, y));
const smaller: Word = (p, x, y) => larger(p, y, x);
const unequal: Word = (p, x, y) => p.add(larger(p, x, y), larger(p, y, x));
const isTrue: Word = (p, x) => unequal(p, x, p.constant(0));
const and: Word = (p, x, y) => p.select(isTrue(p, x), isTrue(p, y), p.constant(0));
const or: Word = (p, x, y) => p.select(isTrue(p, x), p.constant(1), isTrue(p, y));
const sign: Word = (p, x) => p.subtract(p.positive(x), p.positive(negate(p, x)));
const abs: Word = (p, x) => p.select(p.positive(negate(p, x)), negate(p, x), x);
const fix: Word = (p, x) => p.multiply(sign(p, x), p.floor(abs(p, x)));
const cosh: Word = (p, x) => p.divide(p.add(p.call(exp, x), p.call(exp, negate(p, x))), p.constant(2));
const heaviside: Word = (p, x) => opposite(p, p.positive(negate(p, x)));
const sqrt: Word = (p, x) => p.call(power(0.5), x);

const pow: Word = (p, x, y) => {
  const [base, exponent] = [p.known(x), p.known(y)];
  if (base !== undefined && exponent !== undefined) return p.constant(base ** exponent);
  if (exponent === undefined) return p.call(exp, p.multiply(y, p.call(log, x)));
  return exponent < 0 ? inverse(p, p.call(power(-exponent), x)) : p.call(power(exponent), x);
};

/** Twice the arctangent of the half angle, in whichever of its two forms has no cancellation. */
const atan2: Word = (p, y, x) => {
  const [knownY, knownX] = [p.known(y), p.known(x)];
  if (knownY !== undefined && knownX !== undefined) return p.constant(Math.atan2(knownY, knownX));
  const radius = hypot(p, x, y);
  const right = p.call(atan, p.divide(y, p.add(radius, x)));
  const turn = p.select(heaviside(p, y), p.constant(Math.PI / 2), p.constant(-Math.PI / 2));
  const left = p.subtract(turn, p.call(atan, p.divide(y, p.subtract(radius, x))));
  return p.multiply(p.constant(2), p.select(p.positive(x), right, left));
};

const hypot: Word = (p, x, y) => sqrt(p, p.add(p.call(power(2), x), p.call(power(2), y)));

export const conditional: Word = (p, condition, x, y) => p.select(isTrue(p, condition), x, y);

/** By the names that mathjs gives its operators. */
export const OPERATORS: Readonly<Record<string, Word>> = {
  add: (p, x, y) => p.add(x, y),
  subtract: (p, x, y) => p.subtract(x, y),
  multiply: (p, x, y) => p.multiply(x, y),
  divide: (p, x, y) => p.divide(x, y),
  mod: (p, x, y) => p.subtract(x, p.multiply(y, p.floor(p.divide(x, y)))),
  pow,
  unaryMinus: negate,
  unaryPlus: (_, x) => x,
  larger,
  smaller,
  largerEq: (p, x, y) => opposite(p, smaller(p, x, y)),
  smallerEq: (p, x, y) => opposite(p, larger(p, x, y)),
  equal: (p, x, y) => opposite(p, unequal(p, x, y)),
  unequal,
  and,
  or,
  not: (p, x) => opposite(p, isTrue(p, x)),
};

/** Each takes as many operands as it declares, but for those that are REPEATABLE. */
export const FUNCTIONS: Readonly<Record<string, Word>> = {
  ...Object.fromEntries(
    Object.entries(SMOOTH_FUNCTIONS).map(([name, f]): [string, Word] => [name, (p, x) => p.call(f, x)]),
  ),
  ln: (p, x) => p.call(log, x),
  tan: (p, x) => p.divide(p.call(sin, x), p.call(cos, x)),
  acos: (p, x) => p.subtract(p.constant(Math.PI / 2), p.call(asin, x)),
  atan2,
  cosh,
  sech: (p, x) => inverse(p, cosh(p, x)),
  sqrt,
  pow,
  hypot,
  abs,
  sign,
  heaviside,
  step: heaviside,
  floor: (p, x) => p.floor(x),
  ceil: (p, x) => negate(p, p.floor(negate(p, x))),
  round: (p, x) => p.multiply(sign(p, x), p.floor(p.add(abs(p, x), p.constant(0.5)))),
  fix,
  mod: OPERATORS.mod,
  min: (p, x, y) => p.select(larger(p, x, y), y, x),
  max: (p, x, y) => p.select(smaller(p, x, y), y, x),
};

/** Functions of two operands that take any number, from the left. */
export const REPEATABLE = ['min', 'max', 'hypot'];

export const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, PI: Math.PI, π: Math.PI, e: Math.E };
