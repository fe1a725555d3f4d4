import {
  createConditionalNode,
  createConstantNode,
  createFunctionNode,
  createNode,
  createOperatorNode,
  createParenthesisNode,
  createParse,
  createRelationalNode,
  createSymbolNode,
} from 'mathjs/number';

type Factory = (dependencies: object) => unknown;

// mathjs exports its factories without declaring them.
declare module 'mathjs/number' {
  const createConditionalNode: Factory;
  const createConstantNode: Factory;
  const createFunctionNode: Factory;
  const createNode: Factory;
  const createOperatorNode: Factory;
  const createParenthesisNode: Factory;
  const createParse: Factory;
  const createRelationalNode: Factory;
  const createSymbolNode: Factory;
}

const NOT_ARITHMETIC = ['Accessor', 'Array', 'Assignment', 'Block', 'FunctionAssignment', 'Index', 'Object', 'Range'];

/**
 * mathjs's parser, put together from its factories with no functions behind the nodes, so that nothing can be evaluated
 * through them. This loads in half of the time that `create(parseDependencies)` takes.
 * `refuse` is called for syntax that is not arithmetic.
 */
export function createParser(refuse: () => never): (text: string) => unknown {
  const base = { Node: createNode({ mathWithTransform: {} }), math: {}, isBounded: Number.isFinite };
  const SymbolNode = createSymbolNode(base);
  class Refused {
    constructor() {
      refuse();
    }
  }
  // Of the parser's signatures, only that for one string is used, so there is no need to dispatch on types.
  const typed = (_name: string, signatures: { string: unknown }): unknown => signatures.string;
  return createParse({
    ...Object.fromEntries(NOT_ARITHMETIC.map((name) => [`${name}Node`, Refused])),
    typed: Object.assign(typed, { addConversion: () => {} }),
    numeric: (text: string) => Number(text),
    config: { number: 'number' },
    SymbolNode,
    ConditionalNode: createConditionalNode(base),
    ConstantNode: createConstantNode(base),
    FunctionNode: createFunctionNode({ ...base, SymbolNode }),
    OperatorNode: createOperatorNode(base),
    ParenthesisNode: createParenthesisNode(base),
    RelationalNode: createRelationalNode(base),
  }) as (text: string) => unknown;
}
