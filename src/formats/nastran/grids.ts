// Where grids lie and which way their components point, through any chain of coordinate systems.

import { LIMITS } from '../../limits.js';
import { type Axes, cross, difference, GLOBAL_AXES, inner, ORIGIN, type Vector3, vectorOf } from '../../vector3.js';
import type { Card } from './cards.js';

interface Frame {
  /** R, C or S: rectangular, cylindrical or spherical. */
  readonly kind: string;
  readonly origin: Vector3;
  readonly axes: Axes;
}

const BASIC: Frame = { kind: 'R', origin: ORIGIN, axes: GLOBAL_AXES };
const DEGREE = Math.PI / 180;

function unit(a: Vector3): Vector3 {
  const length = Math.hypot(...a);
  return vectorOf((k) => a[k] / length);
}

function along([x, y, z]: Axes, amounts: Vector3, from: Vector3 = ORIGIN): Vector3 {
  return vectorOf((k) => from[k] + inner([x[k], y[k], z[k]], amounts));
}

/** Cylindrical coordinates are R, θ, z. Spherical ones are R, θ from the z axis, and φ about it. */
function toBasic({ kind, origin, axes }: Frame, [a, b, c]: Vector3): Vector3 {
  const [cos, sin] = [Math.cos(b * DEGREE), Math.sin(b * DEGREE)];
  if (kind === 'R') return along(axes, [a, b, c], origin);
  if (kind === 'C') return along(axes, [a * cos, a * sin, c], origin);
  return along(axes, [a * sin * Math.cos(c * DEGREE), a * sin * Math.sin(c * DEGREE), a * cos], origin);
}

/** The directions in which a frame's coordinates grow at a position. An angle that is undefined there counts as 0. */
function axesAt({ kind, origin, axes }: Frame, position: Vector3): Axes {
  if (kind === 'R') return axes;
  const [x, y, z] = axes.map((axis) => inner(axis, difference(position, origin)));
  const roundOff = 1e-12 * Math.max(Math.hypot(...position), Math.hypot(...origin));
  const about = Math.hypot(x, y) > roundOff ? Math.atan2(y, x) : 0;
  const [cos, sin] = [Math.cos(about), Math.sin(about)];
  const tangent = along(axes, [-sin, cos, 0]);
  if (kind === 'C') return [along(axes, [cos, sin, 0]), tangent, axes[2]];
  const polar = Math.hypot(x, y, z) > roundOff ? Math.atan2(Math.hypot(x, y), z) : 0;
  const radial = along(axes, [Math.sin(polar) * cos, Math.sin(polar) * sin, Math.cos(polar)]);
  return [radial, cross(tangent, radial), tangent];
}

function pointAt(card: Card, field: number): Vector3 {
  return [card.real(field, 0), card.real(field + 1, 0), card.real(field + 2, 0)];
}

export class Grids {
  private readonly grids = new Map<number, Card>();
  /** Each system's card, and the field that holds its number: a CORD1 card can define two. */
  private readonly systems = new Map<number, { card: Card; field: number }>();
  private readonly frames = new Map<number, Frame>([[0, BASIC]]);
  private readonly resolving = new Set<number>();
  private defaults?: Card;

  /** Takes in a GRID, GRDSET or CORD card, and passes over any other. */
  add(card: Card): void {
    if (card.name === 'GRDSET') this.defaults = card;
    else if (card.name === 'GRID') {
      refuseRedefinition(card, this.grids.get(card.integer(0)));
      this.grids.set(card.integer(0), card);
    } else if (/^CORD[12][RCS]$/.test(card.name)) {
      for (const field of card.name[4] === '1' && card.text(4) !== '' ? [0, 4] : [0]) {
        refuseRedefinition(card, this.systems.get(card.integer(field))?.card);
        this.systems.set(card.integer(field), { card, field });
      }
    }
  }

  has(id: number): boolean {
    return this.grids.has(id);
  }

  ids(): number[] {
    return [...this.grids.keys()];
  }

  /** In the basic system. */
  position(id: number): Vector3 {
    const card = this.grids.get(id) as Card;
    return toBasic(this.frame(card.integer(1, this.defaults?.integer(1, 0) ?? 0), card), pointAt(card, 2));
  }

  /** The directions of components 1 to 3, which 4 to 6 turn about. Undefined if they are the basic system's. */
  axes(id: number): Axes | undefined {
    const card = this.grids.get(id) as Card;
    const system = card.integer(5, this.defaults?.integer(5, 0) ?? 0);
    return system === 0 ? undefined : axesAt(this.frame(system, card), this.position(id));
  }

  private frame(id: number, user: Card): Frame {
    const known = this.frames.get(id);
    if (known) return known;
    const system = this.systems.get(id);
    if (!system) {
      throw user.refusal(`this ${user.name} card uses coordinate system ${id}. Add the CORD card that defines it.`);
    }
    const { card, field } = system;
    if (this.resolving.has(id) || this.resolving.size > LIMITS.coordinateSystemDepth) {
      throw card.refusal(`coordinate system ${id} is defined through itself, or through too long a chain of others.`);
    }
    this.resolving.add(id);
    const [origin, onZ, inXZ] = this.definingPoints(card, field);
    this.resolving.delete(id);
    const z = unit(difference(onZ, origin));
    const normal = cross(z, unit(difference(inXZ, origin)));
    if (!(Math.hypot(...normal) > 1e-9)) {
      throw card.refusal(`the three points of coordinate system ${id} lie on one line.`);
    }
    const y = unit(normal);
    const frame: Frame = { kind: card.name[5], origin, axes: [cross(y, z), y, z] };
    this.frames.set(id, frame);
    return frame;
  }

  private definingPoints(card: Card, field: number): Vector3[] {
    if (card.name[4] === '2') {
      const parent = this.frame(card.integer(1, 0), card);
      return [2, 5, 8].map((first) => toBasic(parent, pointAt(card, first)));
    }
    return [1, 2, 3].map((k) => {
      const id = card.integer(field + k);
      if (!this.has(id)) throw card.refusal(`this ${card.name} card uses grid ${id}. Add its GRID card.`);
      return this.position(id);
    });
  }
}

/** A punch file and its .asm file repeat each other's cards, which is harmless. */
function refuseRedefinition(card: Card, earlier: Card | undefined): void {
  if (!earlier || (earlier.name === card.name && earlier.fields.join() === card.fields.join())) return;
  throw card.refusal(`${card.name} ${card.text(0)} differs from the one at ${earlier.place}. Keep one of them.`);
}
