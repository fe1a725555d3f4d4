// A small set of vertices that cuts a graph in two, by the multilevel scheme of Karypis and Kumar: cut a coarse copy,
// and improve the cut with Fiduccia-Mattheyses moves on each finer one.
import { contract, type Graph, matchNeighbours } from './graph.js';

/** Each vertex is on side 0 or 1, or in the separator. */
export const SEPARATOR = 2;

const COARSEST_VERTICES = 100;
const FIRST_CUTS = 4;
/** Moves that a pass makes beyond its best cut, for each vertex that the separator began with, before it gives up. */
const PATIENCE = 3;

/** The side of each vertex of a connected graph, or undefined if nothing parts it. */
export function findSeparator(graph: Graph, random: () => number): Uint8Array | undefined {
  const best = bestCut(graph, random);
  return Number.isFinite(best.cost()) ? best.side : undefined;
}

function bestCut(graph: Graph, random: () => number): Cut {
  const { size } = graph.edges;
  if (size > COARSEST_VERTICES) {
    const { groupOf, groups } = matchNeighbours(graph, random);
    const coarse = groups < 0.9 * size ? bestCut(contract(graph, groupOf, groups), random) : undefined;
    if (coarse && Number.isFinite(coarse.cost())) {
      return new Cut(
        graph,
        Uint8Array.from(groupOf, (group) => coarse.side[group]),
      ).refined();
    }
  }
  const cuts = Array.from({ length: FIRST_CUTS }, () => {
    const side = new Uint8Array(size).fill(1);
    side[Math.floor(random() * size)] = SEPARATOR;
    const cut = new Cut(graph, side);
    cut.advance(0, size);
    return cut.refined();
  });
  return cuts.reduce((best, cut) => (cut.cost() < best.cost() ? cut : best));
}

class Cut {
  private readonly weights = [0, 0, 0];

  constructor(
    private readonly graph: Graph,
    readonly side: Uint8Array,
  ) {
    for (let v = 0; v < side.length; v++) this.weights[side[v]] += graph.weight[v];
  }

  /** Low for a small separator between equal sides, and infinite if a side is empty. */
  cost(): number {
    const [left, right, separator] = this.weights;
    return left * right === 0 ? Infinity : (separator * (left + right) ** 2) / (left * right);
  }

  refined(): Cut {
    let toward = this.weights[0] < this.weights[1] ? 0 : 1;
    for (let idle = 0; idle < 2; toward = 1 - toward) idle = this.advance(toward) ? 0 : idle + 1;
    return this;
  }

  /**
   * Moves the separator's vertices to one side, the most gainful first, each drawing its neighbours on the other side
   * into the separator. Keeps the best cut that it passed, and tells whether that is a new one.
   */
  advance(toward: number, patience?: number): boolean {
    const { side } = this;
    const { start, column } = this.graph.edges;
    const { weight } = this.graph;
    const away = 1 - toward;
    const gain = new Int32Array(side.length);
    const queue = new GainQueue();
    const enter = (v: number): void => {
      gain[v] = weight[v];
      for (let k = start[v]; k < start[v + 1]; k++) if (side[column[k]] === away) gain[v] -= weight[column[k]];
      queue.push(v, gain[v]);
    };
    for (let v = 0; v < side.length; v++) if (side[v] === SEPARATOR) enter(v);

    const mostIdle = patience ?? PATIENCE * queue.size;
    const sinceBest: number[] = [];
    const first = this.cost();
    let best = first;
    for (let idle = 0; idle < mostIdle && queue.size > 0 && this.weights[away] > 0; ) {
      const v = queue.pop();
      if (side[v] !== SEPARATOR) continue;
      this.move(v, toward);
      sinceBest.push(v);
      for (let k = start[v]; k < start[v + 1]; k++) {
        const u = column[k];
        if (side[u] !== away) continue;
        this.move(u, SEPARATOR);
        sinceBest.push(u);
        enter(u);
        for (let l = start[u]; l < start[u + 1]; l++) {
          if (side[column[l]] !== SEPARATOR) continue;
          gain[column[l]] += weight[u];
          queue.push(column[l], gain[column[l]]);
        }
      }
      idle++;
      if (this.cost() < best) {
        best = this.cost();
        idle = sinceBest.length = 0;
      }
    }
    for (const v of sinceBest.reverse()) this.move(v, side[v] === SEPARATOR ? away : SEPARATOR);
    return best < first;
  }

  private move(v: number, to: number): void {
    this.weights[this.side[v]] -= this.graph.weight[v];
    this.weights[to] += this.graph.weight[v];
    this.side[v] = to;
  }
}

/** A binary heap with the highest gain on top. Gains only rise, so a vertex's stale entries surface after it has moved. */
class GainQueue {
  private readonly vertices: number[] = [];
  private readonly gains: number[] = [];

  get size(): number {
    return this.gains.length;
  }

  push(vertex: number, gain: number): void {
    let at = this.size;
    for (; at > 0 && this.gains[(at - 1) >> 1] < gain; at = (at - 1) >> 1) this.copy((at - 1) >> 1, at);
    this.vertices[at] = vertex;
    this.gains[at] = gain;
  }

  pop(): number {
    const { vertices, gains } = this;
    const top = vertices[0];
    const last = this.size - 1;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && gains[child + 1] > gains[child]) child++;
      if (gains[child] <= gains[last]) break;
      this.copy(child, at);
    }
    this.copy(last, at);
    vertices.pop();
    gains.pop();
    return top;
  }

  private copy(from: number, to: number): void {
    this.vertices[to] = this.vertices[from];
    this.gains[to] = this.gains[from];
  }
}
