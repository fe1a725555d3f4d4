import { blamedOn, didYouMean, InputError } from '../../errors.js';

import { counted, listed } from '../../wording.js';
import { parse, refuseSyntax, type Syntax, tooDeep } from './parse.js';
import { type Program, ProgramBuilder, type Register, TIME } from './program.js';
import { CONSTANTS, conditional, FUNCTIONS, OPERATORS, REPEATABLE } from './vocabulary.js';

type Parameters = Readonly<Record<string, number>>;

/** An expression, shortened for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Turns text into a program, refusing all but arithmetic. `time` is the name of the variable, if there is one. */
export function compile(text: string, parameters: Parameters, time?: string): Program {
  try {
    const compiler = new Compiler(parameters, time);
    return compiler.builder.finish(compiler.visit(parse(text)));
  } catch (error) {
    throw blamedOn(`cannot work out ${quoted(text)}`, error instanceof RangeError ? tooDeep() : error);
  }
}

const isDivision = (node: Syntax): boolean => node.type === 'OperatorNode' && node.op === '/';

class Compiler {
  readonly builder = new ProgramBuilder();

  constructor(
    private readonly parameters: Parameters,
    private readonly time: string | undefined,
  ) {}

  visit(node: Syntax): Register {
    const { type, value, name = '', content, condition, trueExpr, falseExpr } = node;
    if (type === 'ConstantNode' && typeof value === 'number') return this.builder.constant(value);
    if (type === 'SymbolNode') return this.symbol(name);
    if (type === 'ParenthesisNode' && content) return this.visit(content);
    if (type === 'OperatorNode') return this.operator(node);
    if (type === 'FunctionNode' && (node.fn as Syntax).type === 'SymbolNode') return this.call(name, node.args ?? []);
    if (type === 'RelationalNode') return this.chain(node);
    if (type === 'ConditionalNode' && condition && trueExpr && falseExpr) {
      return conditional(this.builder, ...this.visitAll([condition, trueExpr, falseExpr]));
    }
    return refuseSyntax();
  }

  private visitAll(nodes: readonly Syntax[]): Register[] {
    return nodes.map((node) => this.visit(node));
  }

  private symbol(name: string): Register {
    const isParameter = Object.hasOwn(this.parameters, name);
    if (name === this.time) {
      if (isParameter) throw new InputError(`"${name}" is both the time and a parameter. Rename the parameter.`);
      return TIME;
    }
    if (isParameter) return this.builder.constant(this.parameters[name]);
    if (Object.hasOwn(CONSTANTS, name)) return this.builder.constant(CONSTANTS[name]);
    const names = Object.keys(this.parameters);
    const known = names.length > 0 ? `The parameters are: ${listed(names)}.` : 'No parameters are defined.';
    const hint = name.length > 1 ? didYouMean(name, [...names, 'pi']) : '';
    throw new InputError(`"${name}" is not a parameter.${hint} ${known}${this.time ? ` Time is ${this.time}.` : ''}`);
  }

  private operator(node: Syntax): Register {
    const { op, fn, implicit, args = [] } = node;
    if (!Object.hasOwn(OPERATORS, fn as string)) throw new InputError(`the operator "${op}" is not allowed.`);
    // Programs disagree on whether 1 / 2 pi is (1 / 2) pi or 1 / (2 pi).
    if ((implicit && isDivision(args[0])) || (isDivision(node) && args[1].implicit)) {
      throw new InputError('a product without * beside a division is ambiguous. Write the * and add parentheses.');
    }
    return OPERATORS[fn as string](this.builder, ...this.visitAll(args));
  }

  private call(spelling: string, args: readonly Syntax[]): Register {
    const name = spelling.toLowerCase();
    if (!Object.hasOwn(FUNCTIONS, name)) {
      const names = Object.keys(FUNCTIONS).sort();
      const hint = didYouMean(name, names) || ` The functions are: ${names.join(', ')}.`;
      throw new InputError(`there is no function "${spelling}".${hint}`);
    }
    const word = FUNCTIONS[name];
    const operands = this.visitAll(args);
    const wanted = word.length - 1;
    if (REPEATABLE.includes(name) && args.length > wanted) return operands.reduce((x, y) => word(this.builder, x, y));
    if (args.length !== wanted) {
      throw new InputError(`${name} takes ${counted(wanted, 'argument')}, not ${args.length}.`);
    }
    return word(this.builder, ...operands);
  }

  /** a < b <= c. */
  private chain({ conditionals = [], params = [] }: Syntax): Register {
    const operands = this.visitAll(params);
    return conditionals
      .map((name, k) => OPERATORS[name](this.builder, operands[k], operands[k + 1]))
      .reduce((x, y) => OPERATORS.and(this.builder, x, y));
  }
}
