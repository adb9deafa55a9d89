// A trial beside the plan in force.
import { clear, overTime } from './chart.js';
import { cost, quantity, timeline } from './format.js';
import { say, titleOf } from './page.js';

/** A plan's mean power in each period of another horizon; null where it does not reach. */
function over(time, plan) {
  const own = timeline(plan.horizon);
  return Array.from({ length: time.periods }, (_, t) => {
    const from = time.startMs + t * time.stepMs;
    const to = from + time.stepMs;
    if (from < own.startMs || to > own.endMs) return null;
    const shared = (s) => Math.max(0, Math.min(to, own.startMs + (s + 1) * own.stepMs) - Math.max(from, own.startMs + s * own.stepMs));
    return plan.aggregateKw.reduce((sum, kw, s) => sum + kw * shared(s), 0) / time.stepMs;
  });
}

export function drawComparison(run, grid, inForce) {
  if (!run.dryRun || !run.aggregateKw || !inForce) {
    clear('compare');
    return;
  }
  const time = timeline(run.horizon);
  const theirs = over(time, inForce);
  const moved = theirs.reduce((sum, kw, t) => sum + (kw === null ? 0 : Math.abs(run.aggregateKw[t] - kw)), 0) * time.stepMs / 3600e3;
  const same = JSON.stringify(run.horizon) === JSON.stringify(inForce.horizon);
  say('difference', theirs.every((kw) => kw === null)
    ? `${titleOf(inForce)} covers none of this trial's time.`
    : `The fleet's total in kW, which differs from ${titleOf(inForce)} by ${quantity(moved)} kWh in the time that they share.`
      + (same ? ` The cost is ${cost(run.cost, grid)} against ${cost(inForce.cost, inForce)}, each on its own grid,`
        + ` and the peak ${quantity(run.peakKw)} kW against ${quantity(inForce.peakKw)} kW.` : ''));
  overTime('compare', time, [
    { label: 'This trial', colour: '--fleet', values: run.aggregateKw },
    { label: 'Plan in force', colour: '--ink', dashed: true, values: theirs },
  ], 200, quantity);
}
