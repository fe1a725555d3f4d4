import type { Range } from '../ticks.js';
import type { Curve } from './curve.js';
import { colourOf } from './theme.js';

/** A curve and the samples of it that are in view. */
export interface Trace {
  readonly curve: Curve;
  readonly indices: ArrayLike<number>;
}

/** From values to the canvas's pixels. */
export interface Mapping {
  x(value: number): number;
  y(value: number): number;
}

export function axisMapping(
  [low, high]: Range,
  log: boolean,
  start: number,
  length: number,
): (value: number) => number {
  const scale = length / (log ? Math.log(high / low) : high - low);
  return log ? (value) => start + scale * Math.log(value / low) : (value) => start + scale * (value - low);
}

/** A canvas strokes many short paths far faster than one long one that crosses itself. */
const SEGMENTS_PER_STROKE = 64;
/** A loop with more samples than this leaves out the segments that end on pixels already drawn. */
const CROWDED = 50_000;

export function drawTrace(context: CanvasRenderingContext2D, trace: Trace, mapping: Mapping): void {
  const { style = 'line', colour, x } = trace.curve;
  context.strokeStyle = context.fillStyle = colourOf(colour);
  context.lineWidth = (trace.indices.length > 600 ? 1 : 1.75) * devicePixelRatio;
  context.lineJoin = context.lineCap = 'round';
  if (style !== 'points') drawLine(context, trace, mapping);
  // Once the reader zooms in far enough, the samples themselves show.
  const sparse = trace.indices.length < 60 && trace.indices.length < x.length / 2;
  if (style !== 'line' || sparse || x.length === 1) drawPoints(context, trace, mapping, style === 'points' ? 3 : 2.25);
}

function drawLine(context: CanvasRenderingContext2D, { curve, indices }: Trace, mapping: Mapping): void {
  const { width, height } = context.canvas;
  const inked = indices.length > CROWDED ? new Uint8Array(width * height) : undefined;
  let [lastX, lastY, lastFresh] = [NaN, NaN, false];
  let segments = 0;
  context.beginPath();
  for (let k = 0; k < indices.length; k++) {
    const x = mapping.x(curve.x[indices[k]]);
    const y = mapping.y(curve.y[indices[k]]);
    let fresh = !inked;
    if (inked && x >= 0 && x < width && y >= 0 && y < height) {
      const pixel = Math.floor(y) * width + Math.floor(x);
      fresh = inked[pixel] === 0;
      inked[pixel] = 1;
    }
    if ((fresh || lastFresh) && Number.isFinite(x + y + lastX + lastY)) {
      context.moveTo(lastX, lastY);
      context.lineTo(x, y);
      if (++segments % SEGMENTS_PER_STROKE === 0) {
        context.stroke();
        context.beginPath();
      }
    }
    lastX = x;
    lastY = y;
    lastFresh = fresh;
  }
  context.stroke();
}

function drawPoints(
  context: CanvasRenderingContext2D,
  { curve, indices }: Trace,
  mapping: Mapping,
  radius: number,
): void {
  for (let k = 0; k < indices.length; k++) {
    context.beginPath();
    context.arc(
      mapping.x(curve.x[indices[k]]),
      mapping.y(curve.y[indices[k]]),
      radius * devicePixelRatio,
      0,
      2 * Math.PI,
    );
    context.fill();
  }
}

/** The drawn sample nearest to a pixel, if any is within reach of it. */
export function nearestSample(
  traces: readonly Trace[],
  mapping: Mapping,
  [x, y]: readonly [number, number],
): { curve: Curve; index: number } | undefined {
  let nearest: { curve: Curve; index: number } | undefined;
  let least = (60 * devicePixelRatio) ** 2;
  for (const { curve, indices } of traces) {
    for (let k = 0; k < indices.length; k++) {
      const index = indices[k];
      const distance = (mapping.x(curve.x[index]) - x) ** 2 + (mapping.y(curve.y[index]) - y) ** 2;
      if (distance < least) [nearest, least] = [{ curve, index }, distance];
    }
  }
  return nearest;
}
