import { AnalysisError } from '../../errors.js';
import { invert } from '../../linalg/factor.js';
import { addScaled, copyOf, diagonal, fromRows, type Matrix } from '../../linalg/matrix.js';
import { multiplyTransposed } from '../../linalg/products.js';
import { at, type Workspace } from '../../linalg/workspace.js';
import type { Equations } from '../../system/equations/equations.js';
import { bodyDamping, type Cluster } from '../../system/equations/modal-basis.js';
import { isViscoelastic } from '../../system/lookup.js';
import type { Channels } from '../channels.js';
import { Flexibility } from '../flexibility.js';
import { interfaceSizes } from '../tangent.js';
import type { Relaxations } from './relaxations.js';

/** What solves a stage with v = v̂ + velocityStage a and q = q̂ + displacementStage v. */
export class StageOperator {
  velocityStage = 0;
  displacementStage = 0;
  /** (I + velocityStage (C + displacementStage Ω²))⁻¹: its diagonal, and the whole of it for each coupled cluster. */
  readonly diagonal: Float64Array;
  readonly diagonalAt: number;
  readonly inverses: readonly Float64Array[];
  readonly flexibility: Flexibility;

  constructor(space: Workspace, size: number, coupled: readonly Cluster[], channels: Channels) {
    this.diagonal = space.vector(size);
    this.diagonalAt = at(this.diagonal);
    this.inverses = coupled.map((cluster) => space.vector(cluster.size ** 2));
    this.flexibility = new Flexibility(space, interfaceSizes(channels, 1), channels.count);
  }
}

/** The clusters whose stage takes a product with a kept inverse, where the others take a division for each mode. */
function coupledClusters({ clusters }: Equations): Cluster[] {
  return clusters.filter(({ coupledDamping, bodies }) => coupledDamping || bodies.some(isViscoelastic));
}

/** The bodies' own stiffness and damping, as the implicit methods take them. */
export class LinearPart {
  private readonly coupled: readonly Cluster[];
  /** For each of `coupled`, where its damping matrix lies in the workspace. */
  private readonly dampers: readonly number[];
  private readonly ownDamping: number;

  constructor(
    private readonly space: Workspace,
    private readonly equations: Equations,
    private readonly channels: Channels,
    private readonly relaxations: Relaxations,
  ) {
    this.coupled = coupledClusters(equations);
    this.ownDamping = at(space.copy(fromRows([equations.damping])));
    this.dampers = this.coupled.map((cluster) => at(space.copy(bodyDamping(equations, cluster))));
  }

  /** The room that it takes in a workspace, and that each operator takes. */
  static sizes(equations: Equations, channels: Channels): { room: number; operator: number } {
    const room = coupledClusters(equations).reduce((sum, { size }) => sum + size * size + 1, 0);
    return {
      room: room + equations.size + 1,
      operator: room + equations.size + 1 + Flexibility.size(interfaceSizes(channels, 1)),
    };
  }

  newOperator(): StageOperator {
    return new StageOperator(this.space, this.equations.size, this.coupled, this.channels);
  }

  form(operator: StageOperator, length: number, velocityStage: number, displacementStage: number): void {
    const { squares, damping } = this.equations;
    operator.velocityStage = velocityStage;
    operator.displacementStage = displacementStage;
    for (let i = 0; i < squares.length; i++) {
      operator.diagonal[i] = 1 / (1 + velocityStage * (damping[i] + displacementStage * squares[i]));
    }
    for (const [k, cluster] of this.coupled.entries()) {
      const stiffness = squares.subarray(cluster.first, cluster.first + cluster.size);
      const relaxing = this.relaxations.stageDamping(cluster, velocityStage);
      let matrix = diagonal(stiffness.map((square) => 1 + velocityStage * displacementStage * square));
      matrix = addScaled(matrix, velocityStage, bodyDamping(this.equations, cluster));
      const inverse = invert(relaxing ? addScaled(matrix, velocityStage, relaxing) : matrix);
      if (!inverse) throw new AnalysisError('A step could not be solved. Check that no damping matrix is negative.');
      operator.inverses[k].set(inverse.data);
    }
    this.formFlexibility(operator, length);
  }

  /** Solves the stage's linear equations, for vectors in the workspace. */
  solve({ diagonalAt, inverses }: StageOperator, from: number, to: number): void {
    const { kernels } = this.space;
    kernels.scale(diagonalAt, from, this.equations.size, to);
    for (let k = 0; k < inverses.length; k++) {
      const { first, size } = this.coupled[k];
      kernels.product(at(inverses[k]), size, size, size, from + first, to + first);
    }
  }

  /** Writes C v. */
  dampingForce(v: number, to: number): void {
    const { kernels } = this.space;
    kernels.scale(this.ownDamping, v, this.equations.size, to);
    for (let k = 0; k < this.coupled.length; k++) {
      const { first, size } = this.coupled[k];
      kernels.product(this.dampers[k], size, size, size, v + first, to + first);
    }
  }

  /** H from B (…)⁻¹ Bᵀ, a cluster at a time. */
  private formFlexibility(operator: StageOperator, length: number): void {
    const { count, rated, rows } = this.channels;
    const { open, mobility } = operator.flexibility;
    open.fill(0);
    for (const { cluster, rows: touching, values } of rows.panels) {
      const { data } = multiplyTransposed(this.solveRows(operator, cluster, values), values);
      scatter(data, touching, open, count);
    }
    for (let j = 0; j < count; j++) mobility[j] = length * Math.sqrt(Math.abs(open[j * count + j]));
    for (const [r, j] of rated.entries()) {
      for (let k = 0; k < count; k++) open[(count + r) * count + k] = operator.velocityStage * open[j * count + k];
    }
    const factor = operator.velocityStage * operator.displacementStage;
    this.space.kernels.combine(factor, at(open), 0, at(open), count * count, at(open));
    operator.flexibility.reset();
  }

  private solveRows({ diagonal, inverses }: StageOperator, cluster: Cluster, rows: Matrix): Matrix {
    const { first, size } = cluster;
    const inverse = inverses[this.coupled.indexOf(cluster)];
    if (inverse) return multiplyTransposed(rows, { rows: size, columns: size, data: inverse });
    const result = copyOf(rows);
    scaleColumns(result, diagonal.subarray(first, first + size));
    return result;
  }
}

function scaleColumns({ data }: Matrix, factors: Float64Array): void {
  for (let k = 0; k < data.length; k += factors.length) {
    for (let r = 0; r < factors.length; r++) data[k + r] *= factors[r];
  }
}

/** Adds a square block to the given rows and columns of a matrix. */
function scatter(block: Float64Array, indices: readonly number[], sum: Float64Array, stride: number): void {
  for (let i = 0, k = 0; i < indices.length; i++) {
    for (let j = 0; j < indices.length; j++) sum[indices[i] * stride + indices[j]] += block[k++];
  }
}
