import type { Matrix } from '../linalg/matrix.js';
import type { Vector3 } from '../vector3.js';

/** The names of directions 1 to 6. */
export const DIRECTIONS = ['x', 'y', 'z', 'rx', 'ry', 'rz'] as const;
export const ALL_DIRECTIONS: readonly number[] = [1, 2, 3, 4, 5, 6];

export interface Nodeset {
  readonly number: number;
  readonly name?: string;
  readonly nodes: readonly number[];
}

/** The motion of nodes that have no coordinates of their own, from an OTM or from mode shapes. */
export interface Recovery {
  has(node: number): boolean;
  nodes(): number[];
  /** For each node, six rows (x to rz) of one column a coordinate. A direction that it lacks is a row of zeros. */
  rows(nodes: readonly number[]): Promise<Matrix[]>;
}

export interface PronyTerm {
  readonly weight: number;
  readonly time: number;
}

/** A stiffness that relaxes: Eqs. 1 and 4 of the viscoelastic report. */
export interface ViscoelasticPart {
  readonly K: Matrix;
  readonly prony: readonly PronyTerm[];
  /** Eqs. 6 and 7. Absent where the material does not depend on temperature. */
  readonly shift?: { readonly reference: number; C1?: number; C2?: number; A1?: number; A2?: number };
}

/** One linear substructure, as in the manual's Appendix A. Nothing changes it once made, so work can be cached on it. */
export interface Body {
  /** The file that it came from, for messages. */
  readonly source: string;
  readonly M: Matrix;
  readonly K: Matrix;
  readonly C?: Matrix;
  /** The node and direction (1 to 6, in the global frame) of each coordinate; [0, 0] for a modal one. */
  readonly cbmap: readonly (readonly [node: number, direction: number])[];
  /** Nominal positions. A format without them leaves its nodes out. */
  readonly nodes: ReadonlyMap<number, Vector3>;
  readonly nodesets: readonly Nodeset[];
  readonly recovery?: Recovery;
  /** The manual's G_b of Eq. 13: a row for each coordinate, and a column for each boundary one, in cbmap's order. */
  readonly G?: Matrix;
  readonly viscoelastic?: readonly ViscoelasticPart[];
}
