/** One key of a law or a signal, declared once: validation, help and the JSON Schema follow from it. */
export interface KeySpec {
  description: string;
  /** `number` unless given. `numbers` is a list, and `file` a path relative to the file that names it. */
  kind?: 'number' | 'numbers' | 'text' | 'file';
  /** A key with no default is required, unless it is `optional`. */
  default?: number | string;
  optional?: boolean;
  /** Words that may stand in place of a number, such as `normal` for Fn; for `text`, the only values allowed. */
  words?: readonly string[];
  integer?: boolean;
  min?: number;
  max?: number;
  /** Exclusive bounds. */
  above?: number;
  below?: number;
}

export type KeySpecs = Readonly<Record<string, KeySpec>>;
export type KeyValue = number | string | ArrayLike<number>;
export type KeyValues = Readonly<Record<string, KeyValue | undefined>>;
