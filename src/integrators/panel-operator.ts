import { rowOf } from '../linalg/matrix.js';
import { at, type Workspace } from '../linalg/workspace.js';
import type { ModalRows } from '../system/equations/modal-basis.js';

interface Panel {
  readonly rows: Int32Array;
  /** Its first mode, and how many it has. */
  readonly first: number;
  readonly size: number;
  /** Where its values lie in the workspace. */
  values: number;
}

/** A call of a kernel costs about as much as this many multiplications. */
const CALL_COST = 400;

/** Products with rows in modal coordinates, a cluster at a time, so that many bodies cost no more than their sum. */
export class PanelOperator {
  private readonly panels: readonly Panel[];
  private readonly count: number;
  private readonly gathered: Float64Array;
  private readonly gatheredAt: number;

  constructor(
    private readonly space: Workspace,
    source: ModalRows,
  ) {
    this.count = source.count;
    this.gathered = space.vector(source.count);
    this.gatheredAt = at(this.gathered);
    this.panels = planPanels(source);
    for (const panel of this.panels) {
      const values = space.vector(panel.rows.length * panel.size);
      const places = new Map(Array.from(panel.rows, (row, k) => [row, k * panel.size - panel.first]));
      for (const { cluster, rows, values: own } of source.panels) {
        if (cluster.first < panel.first || cluster.first >= panel.first + panel.size) continue;
        for (const [k, row] of rows.entries()) values.set(rowOf(own, k), (places.get(row) as number) + cluster.first);
      }
      panel.values = at(values);
    }
  }

  /** The room that one takes in a workspace. */
  static size(source: ModalRows): number {
    return planPanels(source).reduce((sum, { rows, size }) => sum + rows.length * size + 1, source.count + 1);
  }

  /** y = B x, for vectors in the workspace. */
  multiply(x: number, y: number): void {
    const { gathered, panels, count } = this;
    const { heap, kernels } = this.space;
    if (panels.length === 1 && panels[0].rows.length === count) {
      kernels.product(panels[0].values, panels[0].size, count, panels[0].size, x + panels[0].first, y);
      return;
    }
    for (let j = 0; j < count; j++) heap[y + j] = 0;
    for (let p = 0; p < panels.length; p++) {
      const { rows, first, size, values } = panels[p];
      kernels.product(values, size, rows.length, size, x + first, this.gatheredAt);
      for (let k = 0; k < rows.length; k++) heap[y + rows[k]] += gathered[k];
    }
  }

  /** y = −Bᵀ g, for y of the given length. */
  pull(g: Float64Array, y: number, length: number): void {
    const { gathered, panels } = this;
    this.space.kernels.clear(y, length);
    for (let p = 0; p < panels.length; p++) {
      const { rows, first, size, values } = panels[p];
      for (let k = 0; k < rows.length; k++) gathered[k] = -g[rows[k]];
      this.space.kernels.addRows(values, size, rows.length, size, this.gatheredAt, y + first);
    }
  }
}

/** Joins neighbouring clusters' panels where one dense product costs less than two. */
function planPanels(source: ModalRows): Panel[] {
  const panels: Panel[] = [];
  for (const { cluster, rows } of source.panels) {
    const next = { rows: Int32Array.from(rows), first: cluster.first, size: cluster.size, values: 0 };
    const last = panels.at(-1);
    const joined = last && {
      rows: Int32Array.from(new Set([...last.rows, ...rows])).sort(),
      first: last.first,
      size: next.first + next.size - last.first,
      values: 0,
    };
    if (last && joined && area(joined) <= area(last) + area(next) + CALL_COST) panels[panels.length - 1] = joined;
    else panels.push(next);
  }
  return panels;
}

function area({ rows, size }: Panel): number {
  return rows.length * size;
}
