import uPlot from 'uplot';
import { brief } from '../../wording.js';
import type { Chart } from '../content.js';
import { type Range, tickLabels, ticks } from '../ticks.js';
import { type Curve, visibleIndices, withoutDrift } from './curve.js';
import { button, element, newTip, showTip, switchButton } from './dom.js';
import { fitX, fitY } from './fit.js';
import { colourOf, FONT_FAMILY, onThemeChange } from './theme.js';
import { axisMapping, drawTrace, type Mapping, nearestSample, type Trace } from './trace.js';

type AxisName = 'x' | 'y';
const AXES = ['x', 'y'] as const;

/**
 * One chart. uPlot lays out the axes and handles the pointer, on scales that always run from 0 to 1; the curves are
 * drawn here, since each has its own x and a loop's does not ascend.
 */
export class Plot {
  readonly node: HTMLElement;
  /** Told when the reader zooms or pans along x. */
  onZoom: (range: Range | undefined) => void = () => {};

  private readonly plot: uPlot;
  private readonly tip = newTip();
  private readonly resetButton = button('Reset zoom', () => this.zoomTo(undefined, undefined));
  private readonly log: Record<AxisName, boolean>;
  /** What the reader chose. An axis without a choice fits the curves. */
  private zoom: Partial<Record<AxisName, Range>> = {};
  private view: Record<AxisName, Range> = { x: [1, 2], y: [1, 2] };
  private driftRemoved = false;
  private chosen: readonly Curve[] = [];
  private curves: readonly Curve[] = [];
  private traces: readonly Trace[] = [];

  constructor(
    private readonly chart: Chart<number>,
    height: number,
  ) {
    this.log = { x: chart.x.log ?? false, y: chart.y.log ?? false };
    const canvas = element('div', 'canvas');
    const tools = element('span', 'tools', this.resetButton, ...this.switches());
    this.node = element('figure', 'plot', element('figcaption', '', element('span', '', chart.title), tools), canvas);
    this.node.ariaLabel = `${chart.y.label} against ${chart.x.label}`;
    this.plot = new uPlot(
      this.options(height),
      [
        [0, 1],
        [null, null],
      ],
      canvas,
    );
    this.plot.over.append(this.tip);
    this.plot.over.addEventListener('dblclick', () => this.zoomTo(undefined, undefined));
    this.plot.over.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => {
      if (canvas.clientWidth === 0) return;
      this.plot.setSize({ width: canvas.clientWidth, height });
      this.refresh();
    }).observe(canvas);
    onThemeChange(() => this.refresh());
  }

  show(curves: readonly Curve[]): void {
    this.chosen = curves;
    this.curves = this.driftRemoved ? curves.map(withoutDrift) : curves;
    this.refresh();
  }

  follow(x: Range | undefined): void {
    this.zoom = { x };
    this.refresh();
  }

  private zoomTo(x: Range | undefined, y: Range | undefined): void {
    // Any closer, and the ticks could not be told apart.
    if ([x, y].some((range) => range && !(range[1] - range[0] > 1e-11 * Math.abs(range[1])))) return;
    this.zoom = { x, y };
    this.refresh();
    this.onZoom(x);
  }

  private refresh(): void {
    const { curves, log } = this;
    const x = this.zoom.x ?? fitX(curves, this.chart.x, log.x);
    const columns = this.plot.width * devicePixelRatio;
    this.traces = curves.map((curve) => ({ curve, indices: visibleIndices(curve, x, log.x, columns) }));
    const y = this.zoom.y ?? fitY(this.traces, this.chart.y, log.y);
    this.view = { x, y };
    this.node.dataset.view = JSON.stringify(this.view);
    this.resetButton.hidden = !this.zoom.x && !this.zoom.y;
    this.tip.hidden = true;
    this.plot.redraw(false, true);
  }

  private options(height: number): uPlot.Options {
    const unitScale: uPlot.Scale = { time: false, range: [0, 1] };
    return {
      width: 800,
      height,
      padding: [8, 18, 0, 0],
      legend: { show: false },
      scales: { x: unitScale, y: unitScale },
      series: [{}, {}],
      axes: AXES.map((axis) => this.axis(axis)),
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: true, y: true, uni: 30, dist: 4, setScale: false },
        bind: { dblclick: () => null },
      },
      hooks: { draw: [() => this.draw()], setSelect: [() => this.select()], setCursor: [() => this.point()] },
    };
  }

  private axis(axis: AxisName): uPlot.Axis {
    const values = (): number[] =>
      ticks(this.view[axis], this.log[axis], axis === 'x' ? Math.max(3, this.node.clientWidth / 85) : 7);
    const widest = (labels: string[] | null): number => Math.max(0, ...(labels ?? []).map(({ length }) => length));
    return {
      label: () => this.chart[axis].label + (axis === 'y' && this.driftRemoved ? ' less drift' : ''),
      labelFont: `13px ${FONT_FAMILY}`,
      labelSize: 22,
      font: `12px ${FONT_FAMILY}`,
      size: axis === 'x' ? 28 : (_plot, labels) => Math.max(64, 14 + 7 * widest(labels)),
      stroke: () => colourOf('muted'),
      grid: { stroke: () => colourOf('grid'), width: 1 },
      ticks: { stroke: () => colourOf('grid'), width: 1, size: 4 },
      splits: () => values().map(axisMapping(this.view[axis], this.log[axis], 0, 1)),
      values: () => tickLabels(values()),
    };
  }

  private switches(): HTMLElement[] {
    const logs = AXES.filter((axis) => this.chart[axis].log).map((axis) =>
      switchButton(`Log ${axis}`, true, (on) => {
        this.log[axis] = on;
        this.zoomTo(undefined, undefined);
      }),
    );
    const drift = switchButton('Remove drift', false, (on) => {
      this.driftRemoved = on;
      this.zoom.y = undefined;
      this.show(this.chosen);
    });
    return this.chart.drifts ? [drift, ...logs] : logs;
  }

  private mapping(): Mapping {
    const { left, top, width, height } = this.plot.bbox;
    return {
      x: axisMapping(this.view.x, this.log.x, left, width),
      y: axisMapping(this.view.y, this.log.y, top + height, -height),
    };
  }

  private draw(): void {
    const { ctx: context, bbox } = this.plot;
    context.save();
    context.beginPath();
    context.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    context.clip();
    for (const trace of this.traces) drawTrace(context, trace, this.mapping());
    context.restore();
  }

  /** The part of the present view between two places, which run from 0 to 1 across it. */
  private part(axis: AxisName, from: number, to: number): Range {
    const [low, high] = this.view[axis];
    const at = (place: number): number => (this.log[axis] ? low * (high / low) ** place : low + (high - low) * place);
    return [at(from), at(to)];
  }

  private select(): void {
    const { left, top, width, height } = this.plot.select;
    const { clientWidth: across, clientHeight: down } = this.plot.over;
    this.plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width < 2 || height < 2) return;
    this.zoomTo(
      width < across - 1 ? this.part('x', left / across, (left + width) / across) : this.zoom.x,
      height < down - 1 ? this.part('y', 1 - (top + height) / down, 1 - top / down) : undefined,
    );
  }

  /** Ctrl and the wheel, or a pinch, zoom about the pointer. Scrolling sideways pans. The wheel alone is the page's. */
  private wheel(event: WheelEvent): void {
    const { left, width } = this.plot.over.getBoundingClientRect();
    const sideways = event.shiftKey ? event.deltaX + event.deltaY : event.deltaX;
    if (event.ctrlKey || event.metaKey) {
      const place = (event.clientX - left) / width;
      const factor = Math.exp(event.deltaY / 300);
      this.zoomTo(this.part('x', place - place * factor, place + (1 - place) * factor), this.zoom.y);
    } else if (this.zoom.x && Math.abs(sideways) >= Math.abs(event.deltaY)) {
      this.zoomTo(this.part('x', sideways / width, 1 + sideways / width), this.zoom.y);
    } else return;
    event.preventDefault();
  }

  private point(): void {
    const { cursor, bbox } = this.plot;
    const { left = -1, top = -1 } = cursor;
    const mapping = this.mapping();
    const pixel = [bbox.left + left * devicePixelRatio, bbox.top + top * devicePixelRatio] as const;
    const nearest = left >= 0 && nearestSample(this.traces, mapping, pixel);
    this.tip.hidden = !nearest;
    if (!nearest) return;
    const [x, y] = AXES.map((axis) => nearest.curve[axis][nearest.index]);
    const lines = [nearest.curve.name, `${this.chart.x.label}: ${brief(x, 7)}`, `${this.chart.y.label}: ${brief(y)}`];
    showTip(
      this.tip,
      (mapping.x(x) - bbox.left) / devicePixelRatio,
      (mapping.y(y) - bbox.top) / devicePixelRatio,
      lines,
    );
  }
}
