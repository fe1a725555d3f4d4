import { KeyError } from '../errors.js';
import { addScaled, fromRows, identity, largestMagnitude, type Matrix, times } from '../linalg/matrix.js';
import { multiply, multiplyTransposed } from '../linalg/products.js';
import type { Vector3 } from '../vector3.js';
import { cross, inner, ORIGIN, vectorOf } from '../vector3.js';
import type { Body } from './body.js';
import { movedNodes } from './node-table.js';
import { addNodesets, type NodesetSpec } from './nodesets.js';
import { rotateDirections } from './rotate.js';

/** A right-handed turn in degrees about an axis through `about`, or the rows of a matrix R that takes x to R x. */
export type Rotation =
  { readonly axis: Vector3; readonly angle: number; readonly about?: Vector3 } | readonly (readonly number[])[];

export interface Placement {
  readonly nodesets?: readonly NodesetSpec[];
  readonly rotate?: Rotation;
  readonly offset?: Vector3;
}

/** Adds nodesets, then rotates, then offsets. With no rotation, K and M stay the same objects, and so do their modes. */
export function placeBody(body: Body, { nodesets = [], rotate, offset }: Placement): Body {
  const named = nodesets.length > 0 ? addNodesets(body, nodesets) : body;
  if (!rotate && !offset) return named;
  const rotation = rotate ? rotationMatrix(rotate) : identity(3);
  const about = (rotate && 'axis' in rotate && rotate.about) || ORIGIN;
  const shift = times(rotation, about).map((turned, axis) => about[axis] - turned + (offset ?? ORIGIN)[axis]);
  const nodes = movedNodes(body.nodes, rotation, shift);
  const turns = largestMagnitude(addScaled(rotation, -1, identity(3)).data) > 0;
  return { ...(turns ? rotateDirections(named, () => rotation) : named), nodes };
}

function rotationMatrix(rotate: Rotation): Matrix {
  return 'axis' in rotate ? aboutAxis(rotate.axis, rotate.angle) : nearestRotation(rotate);
}

/** Rodrigues' formula. */
function aboutAxis(axis: Vector3, degrees: number): Matrix {
  const length = Math.hypot(...axis);
  if (!(length > 0)) throw new KeyError('rotate', 'the axis of a rotation must not be zero.');
  const [x, y, z] = axis.map((component) => component / length);
  // Right angles are made exact, so that they only exchange directions.
  const exact = (ratio: number): number => (degrees % 90 === 0 ? Math.round(ratio) : ratio);
  const radians = (degrees * Math.PI) / 180;
  const [cos, sin] = [exact(Math.cos(radians)), exact(Math.sin(radians))];
  const versine = 1 - cos;
  return fromRows([
    [versine * x * x + cos, versine * x * y - sin * z, versine * x * z + sin * y],
    [versine * x * y + sin * z, versine * y * y + cos, versine * y * z - sin * x],
    [versine * x * z - sin * y, versine * y * z + sin * x, versine * z * z + cos],
  ]);
}

/** A matrix typed to a few digits is made orthogonal, or it would change the body's frequencies. */
function nearestRotation(rows: readonly (readonly number[])[]): Matrix {
  if (rows.length !== 3 || rows.some(({ length }) => length !== 3)) {
    throw new KeyError('rotate', 'a rotation matrix must have three rows of three numbers.');
  }
  let rotation = fromRows(rows);
  const excess = (): Matrix => addScaled(multiplyTransposed(rotation, rotation), -1, identity(3));
  if (!(largestMagnitude(excess().data) < 2e-3)) {
    throw new KeyError('rotate', 'this matrix is not a rotation: its rows must be perpendicular and of length 1.');
  }
  const [a, b, c] = rows.map((row) => vectorOf((k) => row[k]));
  if (inner(cross(a, b), c) < 0) {
    throw new KeyError('rotate', 'this matrix is a reflection. A rotation has determinant +1.');
  }
  // Newton's iteration for the polar factor doubles the digits each time.
  for (let pass = 0; pass < 4; pass++) rotation = addScaled(rotation, -0.5, multiply(excess(), rotation));
  return rotation;
}
