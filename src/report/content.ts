import type { Vector3 } from '../vector3.js';

/**
 * What a page can hold. Every string is shown as plain text. `Values` is how a list of numbers is held: as itself in
 * the program, and as the number of a packed array in the page.
 */
export interface Page<Values = ArrayLike<number>> {
  readonly title: string;
  readonly subtitle?: string;
  readonly sections: readonly Section<Values>[];
}

export interface Section<Values = ArrayLike<number>> {
  readonly title: string;
  readonly blocks: readonly Block<Values>[];
}

export type Block<Values = ArrayLike<number>> = Charts<Values> | Table | Facts | Note | Listing | Scene;

/** Charts that share a legend. Series of one name have one colour, and are shown or hidden together. */
export interface Charts<Values = ArrayLike<number>> {
  readonly kind: 'charts';
  readonly charts: readonly Chart<Values>[];
  /** `stack`, the default, zooms along x together. `grid` is side by side, and `tabs` one at a time. */
  readonly layout?: 'stack' | 'grid' | 'tabs';
  /** Blocks that give the same word here share one choice of series. */
  readonly choice?: string;
  /** The names that are shown at first. Without it, the first eight. */
  readonly shown?: readonly string[];
}

export interface Chart<Values = ArrayLike<number>> {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series<Values>[];
  /** Offers a switch that takes a straight line out of each series. */
  readonly drifts?: boolean;
}

export interface Axis {
  readonly label: string;
  /** The reader can switch a logarithmic axis to a linear one. */
  readonly log?: boolean;
  /** Where a logarithmic x axis starts, if lower values are of little interest. */
  readonly from?: number;
  /** A linear y axis spans at least this part of its values' size, so that round-off does not look like a trend. */
  readonly leastSpan?: number;
}

/** x need not ascend. A value that is not finite leaves a gap. An array that several series share is stored once. */
export interface Series<Values = ArrayLike<number>> {
  readonly name: string;
  readonly x: Values;
  readonly y: Values;
  /** A loop's times. Zooming into a history in the same block then shows that stretch of the loop alone. */
  readonly time?: Values;
  /** `line` unless given. */
  readonly style?: 'line' | 'points' | 'line-points';
}

/** It can be sorted, and a long one filtered. */
export interface Table {
  readonly kind: 'table';
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

export interface Facts {
  readonly kind: 'facts';
  readonly facts: readonly (readonly [name: string, value: string])[];
}

/** A paragraph. A warning stands out. */
export interface Note {
  readonly kind: 'note' | 'warning';
  readonly text: string;
}

/** The text of a file, with its lines numbered. */
export interface Listing {
  readonly kind: 'listing';
  readonly text: string;
}

/** A drawing in three dimensions that the reader can turn. */
export interface Scene {
  readonly kind: 'scene';
  readonly layers: readonly Layer[];
}

/** One entry in a scene's legend. */
export interface Layer {
  /** The heading that it comes under. */
  readonly group: string;
  readonly name: string;
  /** A place in the palette, or the colour of text, a faint one, or that of loads. */
  readonly colour: number | 'ink' | 'faint' | 'load';
  readonly marker: 'speck' | 'dot' | 'ring' | 'square' | 'line' | 'arrow';
  readonly points?: readonly { readonly at: Vector3; readonly label?: string }[];
  readonly lines?: readonly (readonly [Vector3, Vector3])[];
  readonly arrows?: readonly Arrow[];
  readonly captions?: readonly { readonly at: Vector3; readonly text: string }[];
}

/** Its length is fixed on the screen. */
export interface Arrow {
  readonly at: Vector3;
  readonly direction: Vector3;
  /** It ends at its point, as a load does, and does not start there. */
  readonly arrives?: boolean;
  /** It has two heads, as a moment does. */
  readonly turns?: boolean;
  readonly label?: string;
}
