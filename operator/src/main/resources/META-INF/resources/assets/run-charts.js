// Which series of a run and its grid go into each chart.
import { clear, overRounds, overTime } from './chart.js';
import { amount, quantity, timeline } from './format.js';
import { say } from './page.js';
import { drawNodes } from './run-nodes.js';

const GENERATOR_COLOURS = ['#8a62b0', '#c9693a', '#6f8f3a', '#b5527f', '#7a6a58'];

const plus = (left, right) => left.map((value, t) => value + right[t]);
const minus = (values) => values.map((value) => -value);
const some = (values) => values.some((value) => Math.abs(value) > 1e-6);

export function clearCharts() {
  ['shortage', 'load', 'price', 'supply', 'nodes', 'bounds', 'compare'].forEach(clear);
}

export function drawBounds(rounds) {
  if (!rounds.some((round) => round.lowerBound != null || round.upperBound != null)) return;
  overRounds('bounds', rounds.map((round) => round.round), [
    { label: 'Best plan in hand', colour: '--fleet', values: rounds.map((round) => round.upperBound ?? null) },
    { label: 'Proven lower bound', colour: '--ink', dashed: true, values: rounds.map((round) => round.lowerBound ?? null) },
  ], amount);
}

/** The grid with the nodes' own load and PV counted in. */
function whole(grid) {
  const total = (key) => (grid.network ?? []).reduce((sum, node) => plus(sum, node[key]), grid[key]);
  return { ...grid, baseLoadKw: total('baseLoadKw'), pvKw: total('pvKw') };
}

export function drawPlan(run, stated) {
  const grid = whole(stated);
  drawNodes(run);
  const time = timeline(run.horizon);
  if (run.shortage) {
    overTime('shortage', time, [{ label: 'Unserved', colour: '--limit', area: true, values: run.shortage.unservedKw }], 200, quantity);
  }
  if (!run.aggregateKw) {
    ['load', 'price', 'supply'].forEach(clear);
    return;
  }
  overTime('load', time, load(run, grid), 250, quantity);
  say('price-unit', grid.currency ? `${grid.currency} per kWh.` : 'Per kWh.');
  if (grid.connection) overTime('price', time, prices(grid.connection), 130, amount);
  overTime('supply', time, supply(run, grid), 230, quantity);
}

const fixedKw = (run, grid) => plus(grid.baseLoadKw, grid.reserveKwPerAbsentAgent.map((kw) => kw * (run.agentsLeftOut ?? 0)));

/** What the other sources leave of the load. */
function pvUsedKw(run, grid) {
  const others = run.generators.reduce((sum, unit) => plus(sum, unit.kw), plus(run.importKw, minus(run.exportKw)));
  return plus(plus(fixedKw(run, grid), run.aggregateKw), minus(others)).map((kw) => Math.max(0, kw));
}

function load(run, grid) {
  const base = fixedKw(run, grid);
  const total = plus(base, run.aggregateKw);
  return [
    { label: 'Fleet', colour: '--fleet', area: true, values: total, shown: run.aggregateKw },
    // Where the fleet feeds in, the load that is left is less than the base load.
    { label: 'Base load', colour: '--base', area: true, values: base.map((kw, t) => Math.max(Math.min(kw, total[t]), Math.min(kw, 0))), shown: base },
    some(grid.pvKw) && { label: 'PV', colour: '--pv', values: grid.pvKw },
    run.baseline && { label: 'Load without a plan', colour: '--ink', dashed: true, values: plus(base, run.baseline.aggregateKw) },
  ].filter(Boolean);
}

function prices(connection) {
  return [
    { label: 'Import', colour: '--import', values: connection.importPricePerKwh },
    some(connection.exportLimitKw) && { label: 'Export', colour: '--export', values: connection.exportPricePerKwh },
  ].filter(Boolean);
}

function supply(run, grid) {
  // Import is the lowest layer, so that it can be read against its limit.
  const layers = [
    grid.connection && { label: 'Import', colour: '--import', shown: run.importKw },
    ...run.generators.map((unit, index) =>
      ({ label: unit.name, colour: GENERATOR_COLOURS[index % GENERATOR_COLOURS.length], shown: unit.kw })),
    some(grid.pvKw) && { label: 'PV used', colour: '--pv', shown: pvUsedKw(run, grid) },
  ].filter(Boolean);
  let top = run.importKw.map(() => 0);
  const stacked = layers.map((layer) => ({ ...layer, area: true, values: (top = plus(top, layer.shown)) })).reverse();
  const exports = some(run.exportKw);
  // A limit far above the plan would flatten all the rest.
  const near = (limit) => limit && Math.min(...limit) <= 3 * Math.max(...top);
  const { importLimitKw, exportLimitKw } = grid.connection ?? {};
  const exportBinds = exports && run.exportKw.some((kw, t) => kw > exportLimitKw[t] / 2);
  return [
    ...stacked,
    exports && { label: 'Export', colour: '--export', area: true, values: minus(run.exportKw), shown: run.exportKw },
    near(importLimitKw) && { label: 'Import limit', colour: '--limit', dashed: true, values: importLimitKw },
    exportBinds && { label: 'Export limit', colour: '--limit', dashed: true, values: minus(exportLimitKw), shown: exportLimitKw },
  ].filter(Boolean);
}
