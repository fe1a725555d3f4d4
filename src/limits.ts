/** Sizes past which input is refused, set well above real use. docs/limits.md lists them. */
export const LIMITS = {
  /** Coordinates of a system, or of a body held as dense matrices. */
  coordinates: 10_000,
} as const;
