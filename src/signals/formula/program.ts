import { RECIPROCAL, type SmoothFunction } from './operations.js';

/**
 * All of arithmetic comes down to these. Only the two switches, POSITIVE and FLOOR, can jump, so a formula is smooth
 * for as long as they keep their values.
 */
export const Op = { ADD: 0, SUBTRACT: 1, MULTIPLY: 2, DIVIDE: 3, CALL: 4, SELECT: 5, POSITIVE: 6, FLOOR: 7 } as const;

/** An index into a program's values. */
export type Register = number;

/** The register that holds the time. */
export const TIME: Register = 0;

/** `to` receives a ∘ b, `smooth(a)`, `a ? b : c`, a > 0, or floor(a). */
export interface Instruction {
  readonly op: (typeof Op)[keyof typeof Op];
  readonly to: Register;
  readonly a: Register;
  readonly b: Register;
  readonly c: Register;
  readonly smooth: SmoothFunction;
}

/** A formula as a list of instructions. Whatever does not depend on the time is already worked out in `values`. */
export interface Program {
  readonly instructions: readonly Instruction[];
  readonly values: Float64Array;
  readonly result: Register;
}

export function isSwitch({ op }: Instruction): boolean {
  return op >= Op.POSITIVE;
}

export function execute(instructions: readonly Instruction[], values: Float64Array | number[]): void {
  for (let k = 0; k < instructions.length; k++) {
    const { op, to, a, b, c, smooth } = instructions[k];
    const x = values[a];
    if (op === Op.MULTIPLY) values[to] = x * values[b];
    else if (op === Op.ADD) values[to] = x + values[b];
    else if (op === Op.SUBTRACT) values[to] = x - values[b];
    else if (op === Op.DIVIDE) values[to] = x / values[b];
    else if (op === Op.CALL) values[to] = smooth.value(x);
    else if (Number.isNaN(x)) values[to] = x;
    else if (op === Op.SELECT) values[to] = x !== 0 ? values[b] : values[c];
    else if (op === Op.POSITIVE) values[to] = x > 0 ? 1 : 0;
    else values[to] = Math.floor(x);
  }
}

/** Collects instructions, and carries out at once those whose operands are constants. */
export class ProgramBuilder {
  private readonly instructions: Instruction[] = [];
  private readonly values: number[] = [0];
  /** How each register depends on time: not at all, only by jumps, or freely. */
  private readonly kinds: ('constant' | 'stepwise' | 'varying')[] = ['varying'];

  constant(value: number): Register {
    this.kinds.push('constant');
    return this.values.push(value) - 1;
  }

  /** The register's value, if it is the same at all times. */
  known(register: Register): number | undefined {
    return this.kinds[register] === 'constant' ? this.values[register] : undefined;
  }

  add(a: Register, b: Register): Register {
    return this.emit(Op.ADD, [a, b]);
  }

  subtract(a: Register, b: Register): Register {
    return this.emit(Op.SUBTRACT, [a, b]);
  }

  /** A factor such as (t > 1) is a gate: while it is zero, the other factor need not have a value. */
  multiply(a: Register, b: Register): Register {
    const product = this.emit(Op.MULTIPLY, [a, b]);
    const gate = [a, b].find((factor) => this.kinds[factor] === 'stepwise');
    return gate === undefined ? product : this.select(gate, product, this.constant(0));
  }

  divide(a: Register, b: Register): Register {
    return this.emit(Op.DIVIDE, [a, b]);
  }

  /** Switches that change nothing mark where the function comes to life and dies away, so a pulse has its own piece. */
  call(smooth: SmoothFunction, a: Register): Register {
    let result = this.emit(Op.CALL, [a], smooth);
    for (const edge of smooth.active ?? []) {
      result = this.select(this.positive(this.subtract(a, this.constant(edge))), result, result);
    }
    return result;
  }

  select(condition: Register, whenTrue: Register, whenFalse: Register): Register {
    return this.emit(Op.SELECT, [condition, whenTrue, whenFalse]);
  }

  positive(a: Register): Register {
    return this.emit(Op.POSITIVE, [a]);
  }

  floor(a: Register): Register {
    return this.emit(Op.FLOOR, [a]);
  }

  finish(result: Register): Program {
    return { instructions: this.instructions, values: Float64Array.from(this.values), result };
  }

  private emit(op: Instruction['op'], operands: readonly Register[], smooth = RECIPROCAL): Register {
    const [a, b = a, c = a] = operands;
    const instruction = { op, to: this.constant(0), a, b, c, smooth };
    const kinds = operands.map((operand) => this.kinds[operand]);
    if (kinds.every((kind) => kind === 'constant')) execute([instruction], this.values);
    else {
      this.instructions.push(instruction);
      this.kinds[instruction.to] = kinds.includes('varying') && !isSwitch(instruction) ? 'varying' : 'stepwise';
    }
    return instruction.to;
  }
}
