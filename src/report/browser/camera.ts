import { dot } from '../../linalg/matrix.js';
import type { Vector3 } from '../../vector3.js';
import { boundsOf, difference, vectorOf } from '../../vector3.js';

export type Pixel = readonly [x: number, y: number];

/** An orthographic view of a set of points, with z up. */
export class Camera {
  zoom = 1;
  pan: Pixel = [0, 0];
  private azimuth = 0;
  private elevation = 0;
  private right: Vector3 = [1, 0, 0];
  private up: Vector3 = [0, 0, 1];
  private size: Pixel = [1, 1];
  private scale = 1;
  private readonly centre: Vector3;
  private readonly halfSides: Vector3;

  constructor(points: readonly Vector3[]) {
    const { low, high } = boundsOf(points);
    this.centre = vectorOf((k) => (low[k] + high[k]) / 2);
    this.halfSides = difference(high, this.centre);
  }

  /** Looks from a direction given in degrees, and fits the points to a canvas of the given size. */
  frame(azimuth: number, elevation: number, size: Pixel): void {
    [this.azimuth, this.elevation, this.zoom, this.pan, this.size] = [0, 0, 1, [0, 0], size];
    this.turn(azimuth, elevation);
    const reach = (axis: Vector3): number => dot(this.halfSides, axis.map(Math.abs));
    // The margin leaves room for arrows and their labels.
    const scale = Math.min((size[0] / 2 - 60) / reach(this.right), (size[1] / 2 - 60) / reach(this.up));
    this.scale = scale > 0 && Number.isFinite(scale) ? scale : 1;
  }

  turn(azimuth: number, elevation: number): void {
    this.azimuth += azimuth;
    this.elevation = Math.max(-90, Math.min(90, this.elevation + elevation));
    const [a, e] = [this.azimuth, this.elevation].map((degrees) => (degrees * Math.PI) / 180);
    this.right = [-Math.sin(a), Math.cos(a), 0];
    this.up = [-Math.cos(a) * Math.sin(e), -Math.sin(a) * Math.sin(e), Math.cos(e)];
  }

  /** A direction as it appears: shorter than 1 where it points at the viewer. */
  direction(vector: Vector3): Pixel {
    return [dot(vector, this.right), -dot(vector, this.up)];
  }

  project(point: Vector3): Pixel {
    const [across, down] = this.direction(difference(point, this.centre));
    return [
      this.size[0] / 2 + this.zoom * (this.scale * across + this.pan[0]),
      this.size[1] / 2 + this.zoom * (this.scale * down + this.pan[1]),
    ];
  }
}
