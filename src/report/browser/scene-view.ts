import { brief } from '../../wording.js';
import type { Layer, Scene } from '../content.js';
import { Camera } from './camera.js';
import { button, element, legendEntry, newTip, setPressed, showTip } from './dom.js';
import { drawScene } from './scene-drawing.js';
import { colourVariable, onThemeChange } from './theme.js';

/** Azimuth and elevation, in degrees. */
const VIEWS: Readonly<Record<string, readonly [number, number]>> = {
  '3-D': [-68, 26],
  'x-y': [-90, 90],
  'x-z': [-90, 0],
  'y-z': [0, 0],
};

export function sceneView({ layers }: Scene): HTMLElement {
  const camera = new Camera(layers.flatMap(({ points = [] }) => points.map(({ at }) => at)));
  const hidden = new Set<Layer>();
  const shown = (): Layer[] => layers.filter((layer) => !hidden.has(layer));
  const canvas = Object.assign(element('canvas'), { role: 'img', ariaLabel: 'The model. Drag to turn it.' });

  function draw(): void {
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    drawScene(context, shown(), camera);
  }
  function look(view: string): void {
    camera.frame(...VIEWS[view], [canvas.clientWidth, canvas.clientHeight]);
    draw();
  }
  function zoom(factor: number): void {
    camera.zoom *= factor;
    draw();
  }

  const tip = newTip();
  canvas.addEventListener('pointerdown', ({ pointerId }) => canvas.setPointerCapture(pointerId));
  canvas.addEventListener('pointermove', (event) => {
    tip.hidden = true;
    if (event.buttons === 0) return nameNearest(tip, shown(), camera, event);
    const { movementX: dx, movementY: dy } = event;
    if (event.shiftKey) camera.pan = [camera.pan[0] + dx / camera.zoom, camera.pan[1] + dy / camera.zoom];
    else camera.turn(-dx / 2, dy / 2);
    draw();
  });
  canvas.addEventListener('pointerleave', () => Object.assign(tip, { hidden: true }));
  canvas.addEventListener(
    'wheel',
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      zoom(Math.exp(-event.deltaY / 300));
    },
    { passive: false },
  );
  new ResizeObserver(() => look('3-D')).observe(canvas);
  onThemeChange(draw);

  const views = Object.keys(VIEWS).map((view) => button(view, () => look(view)));
  const tools = element(
    'div',
    'tools',
    ...views,
    button('+', () => zoom(1.5)),
    button('−', () => zoom(1 / 1.5)),
  );
  const hint = element('span', 'hint', 'Drag to turn, Shift-drag to move');
  return element(
    'div',
    'card scene',
    element('div', 'stage', canvas, tools, hint, tip),
    legendView(layers, hidden, draw),
  );
}

function legendView(layers: readonly Layer[], hidden: Set<Layer>, draw: () => void): HTMLElement {
  const entryFor = (layer: Layer): HTMLElement => {
    const entry = legendEntry(layer.name, colourVariable(layer.colour), layer.marker, true, () => {
      if (!hidden.delete(layer)) hidden.add(layer);
      setPressed(entry, !hidden.has(layer));
      draw();
    });
    return entry;
  };
  const groups = [...new Set(layers.map(({ group }) => group))].map((name) =>
    element('div', '', element('h3', '', name), ...layers.filter(({ group }) => group === name).map(entryFor)),
  );
  return element('div', 'layers', ...groups);
}

/** Names the node under the pointer. A node of a nodeset wins over the mesh around it. */
function nameNearest(
  tip: HTMLElement,
  layers: readonly Layer[],
  camera: Camera,
  { offsetX, offsetY }: PointerEvent,
): void {
  let nearest: NonNullable<Layer['points']>[number] | undefined;
  let least = 12;
  for (const { points = [], marker } of layers) {
    for (const point of points) {
      const [x, y] = camera.project(point.at);
      const distance = Math.hypot(x - offsetX, y - offsetY) + (marker === 'speck' ? 5 : 0);
      if (point.label && distance < least) [nearest, least] = [point, distance];
    }
  }
  if (nearest?.label) {
    showTip(tip, ...camera.project(nearest.at), [nearest.label, nearest.at.map((value) => brief(value)).join(', ')]);
  }
}
