// Step charts in uPlot. A trace is {label, colour, values}, and may be an area, dashed, or `shown` as other values.
import uPlot from '../webjars/uplot/1.6.30/dist/uPlot.esm.js';
import { byId } from './page.js';

const drawn = new Map();
const style = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
const paint = (colour) => () => (colour.startsWith('--') ? style(colour) : colour);

const sizes = new ResizeObserver((entries) => entries.forEach(({ target }) => {
  const plot = drawn.get(target);
  if (plot && target.clientWidth > 0) plot.setSize({ width: target.clientWidth, height: plot.height });
}));
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => drawn.forEach((plot) => plot.redraw()));

/** Empties and hides a section. */
export function clear(id) {
  const box = byId(id).querySelector('.chart');
  drawn.get(box)?.destroy();
  drawn.delete(box);
  byId(id).hidden = true;
  return box;
}

function draw(id, { xs, xAxis, xValue, traces, height, value, fromZero, sync }) {
  const box = clear(id);
  byId(id).hidden = false;
  const axis = { stroke: paint('--quiet'), grid: { stroke: paint('--line'), width: 1 }, ticks: { show: false } };
  const series = traces.map((trace) => ({
    label: trace.label,
    stroke: paint(trace.colour),
    fill: trace.area ? paint(trace.colour) : undefined,
    width: trace.area ? 0.5 : 2,
    dash: trace.dashed ? [6, 4] : undefined,
    paths: uPlot.paths.stepped({ align: 1 }),
    points: { show: trace.points ?? false },
    value: (_, y, __, index) => (y == null ? '' : value(trace.shown?.[Math.min(index, trace.shown.length - 1)] ?? y)),
  }));
  const range = (_, least, most) =>
    uPlot.rangeNum(fromZero ? Math.min(0, least) : least, fromZero ? Math.max(0, most) : most, 0.1, true);
  const plot = new uPlot({
    width: box.clientWidth,
    height,
    padding: [10, 22, 0, 0],
    scales: { x: { time: false }, y: { range } },
    cursor: { y: false, drag: { x: false }, points: { show: false }, sync: sync && { key: sync } },
    axes: [{ ...axis, size: 30, ...xAxis }, { ...axis, size: 56 }],
    series: [{ value: (_, x) => (x == null ? '' : xValue(x)) }, ...series],
  }, [xs, ...traces.map((trace) => trace.values)], box);
  plot.ctx.canvas.setAttribute('role', 'img');
  plot.ctx.canvas.setAttribute('aria-label', traces.map((trace) => trace.label).join(', '));
  drawn.set(box, plot);
  sizes.observe(box);
}

/** A chart over a horizon. Each value holds to the end of its period. Charts with the same `sync` share a cursor. */
export function overTime(id, time, traces, height, value, sync = 'horizon') {
  const daily = time.periods * time.stepMs > 48 * 3600e3;
  draw(id, {
    xs: Array.from({ length: time.periods + 1 }, (_, period) => period),
    xAxis: {
      space: daily ? 90 : 55,
      incrs: [1, 2, 4, 8, 12, 24, 48, 96, 192, 400],
      size: daily ? 30 : 46,
      values: (_, ticks) => ticks.map((tick, index) => {
        if (daily) return time.day(tick);
        return index > 0 && time.day(ticks[index - 1]) === time.day(tick) ? time.clock(tick) : `${time.clock(tick)}\n${time.day(tick)}`;
      }),
    },
    xValue: time.full,
    traces: traces.map((trace) => ({ ...trace, values: [...trace.values, trace.values.at(-1)] })),
    height, value, fromZero: true, sync,
  });
}

/** A chart over a run's rounds. */
export function overRounds(id, rounds, traces, value) {
  draw(id, {
    xs: rounds,
    xAxis: { incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 1e6] },
    xValue: (round) => `Round ${round}`,
    traces: traces.map((trace) => ({ ...trace, points: rounds.length < 60 })),
    height: 200, value,
  });
}
