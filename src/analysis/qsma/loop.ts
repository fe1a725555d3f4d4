/** A steady loop of the modal load α against the amplitude q. */
export interface Loop {
  /** α/q from tip to tip, which is ω². */
  readonly secant: number;
  /** The energy that the elements take in a cycle, apart from linear dashpots. */
  readonly dissipation: number;
  /** Half the motion of every coordinate from tip to tip. */
  readonly shape: Float64Array;
  /** False where the loop still changed from one cycle to the next. */
  readonly closed: boolean;
}
