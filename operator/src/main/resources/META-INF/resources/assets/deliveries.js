// What the fleet drew in the last day's metered periods, against what it had planned.
import { get } from './api.js';
import { clear, overTime } from './chart.js';
import { count, localTime, quantity, timeline } from './format.js';
import { say } from './page.js';

const REFRESH_MS = 10000;

let askedAt = -Infinity;
let shown = null;

export async function showDeliveries() {
  if (performance.now() - askedAt < REFRESH_MS) return;
  askedAt = performance.now();
  const { zone, peak, periods: all } = await get('deliveries?node=');
  const key = JSON.stringify([peak, all.map((period) => period.runId)]);
  if (key === shown) return;
  shown = key;
  if (!all.length) {
    clear('deliveries');
    return;
  }
  const last = all.at(-1);
  const periods = all.filter((period) => period.step === last.step);
  const first = timeline({ start: periods[0].start, step: last.step, periods: 1, zone });
  const place = (period) => Math.round((Date.parse(period.start) - first.startMs) / first.stepMs);
  const time = { ...first, periods: place(last) + 1 };
  // A period that was not metered stays a gap.
  const series = (field) => {
    const values = Array(time.periods).fill(null);
    periods.forEach((period) => { values[place(period)] = period.nodes[0][field] ?? null; });
    return values;
  };
  overTime('deliveries', time, [
    { label: 'Delivered', colour: '--fleet', area: true, values: series('deliveredKw') },
    { label: 'Planned', colour: '--ink', dashed: true, values: series('plannedKw') },
  ], 200, quantity, 'deliveries');
  say('metered', `The mean power of ${count(last.nodes[0].agents, 'household')}, in kW.${
    peak ? ` The month's peak import is ${quantity(peak.kw)} kW, from ${localTime(peak.start)}.` : ''}`);
}
