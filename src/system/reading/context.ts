import type { Warn } from '../../errors.js';
import type { YamlNode } from '../../formats/yaml.js';
import type { PlacedBody } from '../system.js';
import type { Scope } from './parameters.js';
import type { BodyCache, Sources } from './sources.js';

/** What every section of a system file is read with. */
export interface Reading {
  readonly scope: Scope;
  readonly sources: Sources;
  readonly cache: BodyCache;
  readonly warn: Warn;
  /** Collects the labels of the entries that are switched off. */
  readonly off: string[];
  /** Collects the paths of the plug-ins. */
  readonly plugins: Set<string>;
}

/** A body in its place, before it has damping. */
export type Part = Omit<PlacedBody, 'damping'>;

/** What the sections after `bodies` are read with. */
export interface Context extends Reading {
  readonly bodies: readonly Part[];
  readonly size: number;
}

export function warnAt({ warn }: Reading, node: YamlNode, message: string): void {
  warn(`${node.where}: ${message}`);
}
