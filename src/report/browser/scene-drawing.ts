import { GLOBAL_AXES } from '../../vector3.js';
import type { Arrow, Layer } from '../content.js';
import type { Camera, Pixel } from './camera.js';
import { colourOf, FONT_FAMILY } from './theme.js';

const ARROW_LENGTH = 46;
/** Later markers are drawn over earlier ones. */
const DRAWING_ORDER: readonly Layer['marker'][] = ['speck', 'line', 'square', 'dot', 'ring', 'arrow'];

export function drawScene(context: CanvasRenderingContext2D, layers: readonly Layer[], camera: Camera): void {
  context.font = `600 12px ${FONT_FAMILY}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.lineJoin = context.lineCap = 'round';
  const ordered = layers.toSorted((a, b) => DRAWING_ORDER.indexOf(a.marker) - DRAWING_ORDER.indexOf(b.marker));
  const dotted = new Set<string>();
  for (const { colour, marker, points = [], lines = [] } of ordered) {
    context.strokeStyle = context.fillStyle = colourOf(colour);
    context.lineWidth = 1.5;
    for (const ends of lines) {
      stroke(
        context,
        ends.map((end) => camera.project(end)),
      );
    }
    for (const { at } of points) {
      const pixel = camera.project(at);
      // The two sides of a joint often share their positions, so the later dot leaves half of the earlier one showing.
      const place = marker === 'dot' && pixel.map(Math.round).join();
      drawMarker(context, pixel, place && dotted.has(place) ? 'half-dot' : marker, points.length > 60 ? 0.6 : 1);
      if (place) dotted.add(place);
    }
  }
  for (const { colour, arrows = [], captions = [] } of ordered) {
    context.strokeStyle = context.fillStyle = colourOf(colour === 'faint' ? 'muted' : colour);
    for (const arrow of arrows) drawArrow(context, camera.project(arrow.at), camera.direction(arrow.direction), arrow);
    for (const { at, text } of captions) {
      const [x, y] = camera.project(at);
      drawLabel(context, [x, y - 42], text);
    }
  }
  drawAxes(context, camera);
}

function stroke(context: CanvasRenderingContext2D, corners: readonly Pixel[]): void {
  context.beginPath();
  for (const [x, y] of corners) context.lineTo(x, y);
  context.stroke();
}

function drawMarker(
  context: CanvasRenderingContext2D,
  [x, y]: Pixel,
  marker: Layer['marker'] | 'half-dot',
  size: number,
): void {
  if (marker === 'speck') context.fillRect(x - 1.4 * size, y - 1.4 * size, 2.8 * size, 2.8 * size);
  else if (marker === 'square') context.strokeRect(x - 6 * size, y - 6 * size, 12 * size, 12 * size);
  else {
    context.beginPath();
    context.arc(x, y, (marker === 'ring' ? 8 : 4.5) * size, 0, marker === 'half-dot' ? Math.PI : 2 * Math.PI);
    if (marker === 'ring') context.stroke();
    else context.fill();
  }
}

function drawArrow(
  context: CanvasRenderingContext2D,
  [x, y]: Pixel,
  [dx, dy]: Pixel,
  { arrives, turns, label }: Partial<Arrow>,
  length: number = ARROW_LENGTH,
): void {
  const seen = Math.hypot(dx, dy);
  context.lineWidth = 1.75;
  if (seen < 0.05) {
    drawMarker(context, [x, y], 'ring', 0.6);
    return;
  }
  const at = (along: number, aside = 0): Pixel => [
    x + (along * dx - aside * dy) / seen,
    y + (along * dy + aside * dx) / seen,
  ];
  const tail = arrives ? -length * seen - 5 : 0;
  const head = tail + length * seen;
  stroke(context, [at(tail), at(head)]);
  for (const tip of turns ? [head, head - 6] : [head]) stroke(context, [at(tip - 7, -3.5), at(tip), at(tip - 7, 3.5)]);
  if (label) drawLabel(context, at(arrives ? tail - 10 : head + 10), label);
}

/** Text on a halo of the background, so that it can be read over the nodes. */
function drawLabel(context: CanvasRenderingContext2D, [x, y]: Pixel, text: string): void {
  context.save();
  context.strokeStyle = colourOf('card');
  context.lineWidth = 4;
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
  context.restore();
}

function drawAxes(context: CanvasRenderingContext2D, camera: Camera): void {
  const corner: Pixel = [48, context.canvas.clientHeight - 48];
  context.strokeStyle = context.fillStyle = colourOf('muted');
  for (const [k, label] of ['x', 'y', 'z'].entries()) {
    const direction = camera.direction(GLOBAL_AXES[k]);
    drawArrow(context, corner, direction, { label }, 28);
  }
}
