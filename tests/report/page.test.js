import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { renderPage } from '../../src/report/page.js';
import { romsim, scratch } from '../support/index.js';
import { chromiumPath, dragAcross, launchChromium, openPage, viewOf } from './browser.js';
import { grounded, massSystem, run } from './systems.js';

const chartPage = (series, chart = {}) => ({
  title: 'Charts',
  sections: [
    {
      title: 'One',
      blocks: [{ kind: 'charts', charts: [{ x: { label: 'x' }, y: { label: 'y' }, series, ...chart }] }],
    },
  ],
});

it('stores an array once, however many series share it', () => {
  const x = [1, 2, 3];
  const html = renderPage(chartPage(['a', 'b'].map((name) => ({ name, x, y: [4, 5, 6] }))));
  expect(html.match(/<script type="text\/plain"/g)).toHaveLength(3);
});

it('keeps a title from closing its element, and forbids every request', () => {
  const html = renderPage({ title: '</title><script>alert(1)</script>', sections: [] });
  expect(html).not.toContain('<script>alert');
  expect(html).toContain(`http-equiv="Content-Security-Policy" content="default-src 'none';`);
});

describe.skipIf(!chromiumPath)('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  function open(content) {
    const path = join(scratch(), 'page.html');
    writeFileSync(path, renderPage(content));
    return openPage(browser, path);
  }

  /** How far down the plotting area, from 0 to 1, the highest pixel in the colour of the first series is. */
  const topOfCurve = (page) =>
    page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      const [canvas, over] = ['canvas', '.u-over'].map((selector) => document.querySelector(selector));
      const area = [over.offsetLeft, over.offsetTop, over.clientWidth, over.clientHeight];
      const { data } = canvas.getContext('2d').getImageData(...area);
      return data.findIndex((red, i) => i % 4 === 0 && data[i + 2] - red > 100) / data.length;
    });

  it("shows a run's report, with hostile names as text, and no error or request", async () => {
    const body = '<img src=x onerror=alert(1)>';
    const nodeset = '</script><!--<script>alert(2)</script>';
    const elements = [
      { tangent1: { type: 'iwan', Fs: 100, Kt: 1e6, chi: -0.5, beta: 0.3 } },
      { normal: { type: 'penalty', k: 1e5, L: -2e-5 } },
    ];
    const system = massSystem(
      {
        initial: { nodes: [{ at: body, dir: 'x', velocity: -0.03 }] },
        interfaces: elements.map((element) => grounded(body, element)),
        solver: { end: 0.2, output_res: 1e-4 },
      },
      { body, nodeset },
    );
    await run(system);
    const path = join(system.folder, 'run.html');
    expect(romsim(['report', system.folder, '-o', path]).status).toBe(0);
    const { page, faults } = await openPage(browser, path, { colorScheme: 'dark' });

    expect((await page.locator('h2').allTextContents()).join()).toBe(
      'Run,Model,Histories,Ring-down,Spectra,Shock spectra,Hysteresis,Impacts,Energy,System file',
    );
    expect(await page.locator('#histories .entry').textContent()).toBe(`${body}@1 x`);
    expect(await page.locator('.layers').textContent()).toContain(nodeset);
    expect(await page.locator('.listing').textContent()).toBe(`${system.text}\n`);
    expect(await page.locator('img').count()).toBe(0);

    const model = page.locator('.stage canvas');
    const picture = () => model.evaluate((canvas) => canvas.toDataURL());
    const dark = await picture();
    await page.getByText('Light theme').click();
    const light = await picture();
    await dragAcross(model, 0.5, 0.6);
    expect(new Set([dark, light, await picture()]).size).toBe(3);

    await dragAcross(page.locator('#histories .u-over').first(), 0.25, 0.5);
    const acceleration = await viewOf(page.locator('#histories .plot').last());
    expect(acceleration.x).toEqual([expect.closeTo(0.05, 3), expect.closeTo(0.1, 3)]);

    const loop = page.locator('#hysteresis .plot').first();
    const whole = await viewOf(loop);
    await dragAcross(page.locator('#hysteresis .u-over').last(), 0.8, 0.9);
    expect((await viewOf(loop)).y[1]).toBeLessThan(whole.y[1] / 2);
    expect(faults).toEqual([]);
  });

  it('draws a spike of one sample in a million, and zooms to it', async () => {
    const x = new Float64Array(1_000_000).map((_, i) => i * 1e-6);
    const y = x.map((_, i) => (i === 654_321 ? 10 : Math.sin(i / 7)));
    const { page, faults } = await open(chartPage([{ name: 'long', x, y }]));
    const plot = page.locator('.plot');
    expect(await topOfCurve(page)).toBeLessThan(0.07);

    await dragAcross(page.locator('.u-over'), 0.6, 0.7);
    const zoomed = await viewOf(plot);
    expect(zoomed.x[0]).toBeCloseTo(0.6, 2);
    expect(zoomed.x[1]).toBeCloseTo(0.7, 2);
    expect(zoomed.y[1]).toBeGreaterThan(10);

    await dragAcross(page.locator('.u-over'), 0.1, 0.3);
    expect((await viewOf(plot)).y[1]).toBeLessThan(1.2);
    await page.locator('.u-over').dblclick();
    expect((await viewOf(plot)).x).toEqual([0, x.at(-1)]);
    expect(faults).toEqual([]);
  });

  it('lets the reader find one series in hundreds, and copes with empty, flat and undefined ones', async () => {
    const series = Array.from({ length: 300 }, (_, k) => ({ name: `node ${k} z`, x: [1, 2, 3], y: [k, k, k] }));
    series.splice(
      1,
      2,
      { name: 'empty', x: [], y: [] },
      { name: 'undefined', x: [1, 2, 3], y: [Number.NaN, Infinity, -1] },
    );
    const { page, faults } = await open(chartPage(series, { y: { label: 'y', log: true } }));
    await page.getByText('Showing 8 of 300').click();
    await page.getByPlaceholder('Filter').fill('Z 257');
    await page.getByText('Show these').click();
    expect(await page.locator('.entry').allTextContents()).toEqual(['node 257 z']);
    expect((await viewOf(page.locator('.plot'))).y).toEqual([257 / 2, 257 * 2]);
    await page.getByText('None').click();
    expect(await page.locator('.entry').count()).toBe(0);
    expect(faults).toEqual([]);
  });

  it('sorts, filters and pages a long table', async () => {
    const rows = Array.from({ length: 5000 }, (_, k) => [`pair ${k % 50}`, (k * 7919) % 5000]);
    const blocks = [{ kind: 'table', columns: ['Element', 'Force'], rows }];
    const { page } = await open({ title: 'Table', sections: [{ title: 'One', blocks }] });
    await page.getByText('Force').click();
    expect(await page.locator('td.number').first().textContent()).toBe('4999');
    await page.getByText('Next').click();
    expect(await page.locator('td.number').first().textContent()).toBe('4984');
    await page.getByPlaceholder('Filter').fill('pair 4999');
    expect(await page.locator('.place').textContent()).toBe('1 to 1 of 1');
  });
});
