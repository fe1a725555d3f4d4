// What OP4 and DMIG bodies share: which matrix is which, and where the grids are.

import { InputError, type Warn } from '../../errors.js';
import type { Label } from '../../formats/entry-list.js';
import type { Bulk } from '../../formats/nastran/bulk.js';
import type { NastranMatrix } from '../../formats/nastran/matrix.js';
import { fromRows, type Matrix, transpose } from '../../linalg/matrix.js';
import type { Vector3 } from '../../vector3.js';
import { listed } from '../../wording.js';
import { boundaryNodes } from '../coordinates.js';
import type { BodyRequest } from '../request.js';
import { cbmapOfLabels, type SparseModel } from '../sparse-model.js';

/** Nastran's own names for each matrix, and then what other names for it look like. */
const ROLES = {
  stiffness: { usual: /^K(XX|AA|AAX|GG|GGX|JJ|HH)?$/, likely: /^(K(?![4D])|STIF)/ },
  mass: { usual: /^M(XX|AA|AAX|GG|GGX|JJ|HH)?$/, likely: /^M(?!UG|E[SEF]|GPF|Q)/ },
  damping: { usual: /^[BC](XX|AA|AAX|GG|GGX|JJ|HH)?$/, likely: /^(B|DAMP)/ },
};

/** Nastran writes an empty 1 by 1 matrix in place of one that the model lacks. */
function isEmpty({ real, imaginary }: NastranMatrix): boolean {
  return real.value.length === 0 && !imaginary?.value.length;
}

function describe({ name, rows, columns, imaginary }: NastranMatrix): string {
  return `${name} (${rows} by ${columns}${imaginary ? ', complex' : ''})`;
}

/** The matrices that have Nastran's own name for the role, or failing those, a likely one. */
function candidatesFor<T extends NastranMatrix>(role: keyof typeof ROLES, all: readonly T[]): T[] {
  const { usual, likely } = ROLES[role];
  const named = all.filter((a) => usual.test(a.name) && (role !== 'damping' || !isEmpty(a)));
  return named.length > 0 ? named : all.filter((a) => likely.test(a.name) && a.square && !isEmpty(a));
}

export function chooseMatrices<T extends NastranMatrix>(
  all: readonly T[],
  request: BodyRequest,
  warn: Warn,
): { K: T; M: T; C?: T } {
  const { file } = request;
  const holdings = `It holds ${listed(all.map(describe))}.`;
  const fits = (matrix: T): boolean => matrix.square && !matrix.imaginary?.value.length;
  if (!all.some(fits)) {
    throw new InputError(`${file}: a body needs real, square matrices, and this has none. ${holdings}`);
  }

  const choose = (role: keyof typeof ROLES): T | undefined => {
    const name = request[role]?.toUpperCase();
    const found = name ? all.filter((a) => a.name === name) : candidatesFor(role, all);
    if (name && found.length === 0) throw new InputError(`${file}: no matrix is named ${name}. ${holdings}`);
    if (found.length > 1) {
      throw new InputError(
        `${file}: ${listed(found.map((a) => a.name))} could each be the ${role} matrix. Name one with "${role}", and keep one superelement in a file.`,
      );
    }
    if (found[0] && !fits(found[0])) {
      throw new InputError(`${file}: the ${role} matrix ${describe(found[0])} must be real and square.`);
    }
    return found[0];
  };
  const [K, M, C] = [choose('stiffness'), choose('mass'), choose('damping')];
  if (!K || !M || isEmpty(M)) {
    const [role, names] = K ? ['mass', 'MXX, MAA or MAAX'] : ['stiffness', 'KXX, KAA or KAAX'];
    throw new InputError(
      `${file}: there is no ${role} matrix, such as ${names}. ${holdings} Have Nastran write one, or name it with "${role}".`,
    );
  }
  for (const { name } of all.filter((a) => a.name.startsWith('K4') && !isEmpty(a))) {
    warn(
      `${file}: the structural damping ${name} is left out, since it has no form in time. Set "damping" in the system.`,
    );
  }
  return { K, M, C };
}

/** The map, positions and frames of the given coordinates. `source` is the file that `bulk` came from. */
export function gridLayout(
  labels: readonly Label[],
  { grids, modal }: Bulk,
  source: string,
): Pick<SparseModel, 'cbmap' | 'nodes' | 'frames'> {
  const carriesMode = new Set(modal.map(String));
  const cbmap = cbmapOfLabels(labels.map((label) => (carriesMode.has(String(label)) ? [label[0], 0] : label)));
  const ids = boundaryNodes({ cbmap });
  const missing = ids.filter((id) => !grids.has(id));
  if (missing.length > 0) {
    throw new InputError(
      `${source}: there is no GRID card for ${listed(missing)}. The file is truncated, or from another job.`,
    );
  }
  const nodes = new Map<number, Vector3>();
  const frames = new Map<number, Matrix>();
  for (const id of ids) {
    nodes.set(id, grids.position(id));
    const axes = grids.axes(id);
    if (axes) frames.set(id, transpose(fromRows(axes)));
  }
  return { cbmap, nodes, frames };
}

/** Nastran's order within any set: by point, and then by component. */
function ascending(a: Label, b: Label): number {
  return a[0] - b[0] || a[1] - b[1];
}

/** Each label once, ascending. */
export function sortedSet(labels: readonly Label[]): Label[] {
  return labels.toSorted(ascending).filter((label, k, sorted) => k === 0 || ascending(sorted[k - 1], label) !== 0);
}
