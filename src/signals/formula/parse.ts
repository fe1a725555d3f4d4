import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { createParser } from './mathjs-parser.js';

/** The fields that we read of mathjs's nodes. Nothing of mathjs evaluates them. */
export interface Syntax {
  readonly type: string;
  readonly value?: unknown;
  readonly name?: string;
  readonly op?: string;
  readonly fn?: string | Syntax;
  readonly implicit?: boolean;
  readonly args?: readonly Syntax[];
  readonly content?: Syntax;
  readonly condition?: Syntax;
  readonly trueExpr?: Syntax;
  readonly falseExpr?: Syntax;
  readonly conditionals?: readonly string[];
  readonly params?: readonly Syntax[];
}

/** What MATLAB, Python, Fortran and typesetters write, and what mathjs calls it. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/\s+/g, ' '],
  [/\u2212/g, '-'],
  [/\*\*|\.\^/g, '^'],
  [/\.\*|[×·]/g, '*'],
  [/\.\//g, '/'],
  [/&&?/g, ' and '],
  [/\|\|?/g, ' or '],
  [/~=/g, '!='],
  [/(?<![\w.])(\d+(?:\.\d*)?|\.\d+)[dD](?=[+-]?\d)/g, '$1e'],
];

let parser: ((text: string) => unknown) | undefined;

export function parse(text: string): Syntax {
  if (text.length > LIMITS.expressionLength) {
    throw new InputError(`it has ${text.length} characters, and the limit is ${LIMITS.expressionLength}.`);
  }
  if (text.trim() === '') throw new InputError('it is empty.');
  if (nesting(text) > LIMITS.expressionDepth) throw tooDeep();
  parser ??= createParser(refuseSyntax);
  try {
    return withFewTerms(parser(SPELLINGS.reduce((result, [from, to]) => result.replace(from, to), text)) as Syntax);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw tooDeep();
    const reason = (error as Error).message.replace(/ \(char \d+\)$/, '').replace(/^./, (first) => first.toLowerCase());
    throw new InputError(`${reason}.${/\d,\d/.test(text) ? ' Write decimals with a point.' : ''}`);
  }
}

export function refuseSyntax(): never {
  throw new InputError('only numbers, parameters, arithmetic, comparisons and mathematical functions are allowed.');
}

/** It counts without recursion, since a long sum is as deep as it is long. */
function withFewTerms(root: Syntax): Syntax {
  const nodes = [root];
  for (const { args = [], params = [], content, condition, trueExpr, falseExpr } of nodes) {
    nodes.push(...args, ...params, ...[content, condition, trueExpr, falseExpr].filter((node) => node !== undefined));
    if (nodes.length > LIMITS.expressionTerms) {
      throw new InputError(`it has more than ${LIMITS.expressionTerms} terms. Use a table or a plug-in.`);
    }
  }
  return root;
}

export function tooDeep(): InputError {
  return new InputError(`it nests deeper than the limit of ${LIMITS.expressionDepth}.`);
}

function nesting(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const character of text) {
    if ('([{'.includes(character)) deepest = Math.max(deepest, ++depth);
    else if (')]}'.includes(character)) depth--;
  }
  return deepest;
}
