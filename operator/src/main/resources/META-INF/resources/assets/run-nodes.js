// The network's nodes, worst first, and the flow of one of them.
import { clear, overTime } from './chart.js';
import { amount, percent, quantity, timeline } from './format.js';
import { byId, element } from './page.js';

const HEADER = ['Node', 'Peak loading', 'Most in, kW', 'Most out, kW', 'Highest price of congestion'];

/** The flow as a share of the limit in its direction. */
const loading = (node, kw, t) => (Math.abs(kw) < 1e-6 ? 0 : Math.abs(kw) / ((kw > 0 ? node.importLimitKw : node.exportLimitKw)?.[t] ?? Infinity));

const rate = (node) => ({
  ...node,
  peak: Math.round(1000 * Math.max(...node.flowKw.map((kw, t) => loading(node, kw, t)))) / 1000,
  price: Math.max(...node.congestionPricePerKwh.map(Math.abs)),
});

function drawFlow(node, time) {
  const exports = node.flowKw.some((kw) => kw < 0);
  overTime('nodes', time, [
    { label: `Into ${node.id}`, colour: '--import', area: true, values: node.flowKw },
    node.importLimitKw && { label: 'Import limit', colour: '--limit', dashed: true, values: node.importLimitKw },
    exports && node.exportLimitKw
      && { label: 'Export limit', colour: '--limit', dashed: true, values: node.exportLimitKw.map((kw) => -kw), shown: node.exportLimitKw },
  ].filter(Boolean), 180, quantity);
}

function row(node, time) {
  const button = element('button', '', node.id);
  button.onclick = () => drawFlow(node, time);
  const cells = [
    button,
    Number.isFinite(node.peak) ? percent(node.peak) : 'over a limit of 0',
    quantity(Math.max(0, ...node.flowKw)),
    quantity(-Math.min(0, ...node.flowKw)),
    amount(node.price),
  ];
  return element('tr', '', ...cells.map((cell) => element('td', '', cell)));
}

export function drawNodes(run) {
  if (!run.nodes?.length) {
    clear('nodes');
    return;
  }
  const time = timeline(run.horizon);
  const worstFirst = run.nodes.map(rate).sort((one, other) => other.peak - one.peak || other.price - one.price);
  byId('node-table').replaceChildren(
    element('tr', '', ...HEADER.map((name) => element('th', '', name))), ...worstFirst.map((node) => row(node, time)));
  drawFlow(worstFirst[0], time);
}
