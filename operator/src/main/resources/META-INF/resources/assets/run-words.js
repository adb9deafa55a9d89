// What the page says about a run: its figures, its notes and its audit.
import { amount, cost, count, gap, localTime, percent, quantity } from './format.js';
import { element } from './page.js';

const figure = (name, value, remark) =>
  element('div', '', element('dt', '', name), element('dd', '', element('strong', '', value), remark));
const note = (tone, text) => element('p', `note ${tone}`, text);

const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;

export function stage(run) {
  if (run.phase === 'queued') return run.ahead ? `Waiting behind ${count(run.ahead, 'run')}.` : 'About to start.';
  if (run.phase === 'rounds') return `Round ${run.rounds}, with ${count(run.agents, 'agent')}.`;
  if (run.membersExpected && (run.membersExpected !== run.agentsExpected || run.membersHeard !== run.agentsHeard)) {
    return `Enrolling: ${run.membersHeard} of ${count(run.membersExpected, 'member')} heard from, for ${count(run.agentsHeard, 'agent')}.`;
  }
  return run.agentsExpected
    ? `Enrolling: ${run.agentsHeard} of ${count(run.agentsExpected, 'agent')} heard from.`
    : `Enrolling: ${count(run.agentsHeard, 'agent')} heard from.`;
}

export const effort = (run) =>
  `${count(run.rounds, 'round')}, ${count(run.masterSolves, 'master solve')}, ${count(run.cuts, 'cut')}, `
  + `${run.seconds.toFixed(1)} s. A round is one masked sum over the fleet.`
  + (run.stopReason ? ` Why the search stopped: ${run.stopReason}.` : '');

export function figures(run, grid) {
  if (run.cost == null) return [];
  const without = run.baseline ?? {};
  const share = without.cost > 0 && run.cost >= 0 && run.saving != null ? run.saving / without.cost : null;
  return [
    figure(run.phase === 'ended' ? 'Cost' : 'Best cost so far', cost(run.cost, grid),
      without.cost == null ? 'of the whole supply' : `${amount(without.cost)} without a plan`),
    run.saving != null && figure('Saving', share === null ? cost(run.saving, grid) : percent(share),
      `${cost(run.saving, grid)} against every device drawing at once${without.withinLimits ? '' : ', which breaks the limits'}. `
      + 'That also fills tanks and batteries, so it flatters'),
    run.baseline && run.saving == null && figure('Saving', 'n/a', 'no supply could serve every device drawing at once'),
    run.shortfallKwh >= 1e-3 && figure('Shortfall', `${quantity(run.shortfallKwh)} kWh`, 'that cars go without'),
    run.overloadKwh >= 1e-3 && figure('Overload', `${quantity(run.overloadKwh)} kWh`, 'beyond limits that have a price'),
    figure(grid.connection ? 'Peak import' : 'Peak load', `${quantity(run.peakKw)} kW`,
      without.peakKw == null ? 'over the horizon' : `${quantity(without.peakKw)} kW without a plan`),
    run.gap != null && figure('Proven gap', gap(run.gap), `no plan costs less than ${amount(run.lowerBound)}`),
    figure('Agents', run.agents.toLocaleString('en-GB'), run.agentsLeftOut ? `${run.agentsLeftOut} left out` : 'in the plan'),
  ].filter(Boolean);
}

const NEXT_STEPS = [
  [/cancelled/, 'Start it again when you are ready.'],
  [/group \d+ (sent|said)/, 'A member of that group is faulty. Ask the hosts of its agents to check them, and then start it again.'],
  [/roster has pools/, 'Set hushgrid.operator.protocol to 3, once every service is upgraded.'],
  [/time limit/, 'Start it again with a longer time limit or a wider gap, under Terms.'],
  [/refus|will not go on/, 'Agents refused it by the rule that is named. Change the run, or ask their hosts to allow it.'],
  [/aggregator/, 'Check that the aggregator is ready, and then start it again.'],
  [/heard from|did not answer|whole block|enrol/, 'Check that the agents\' hosts are ready and reach Kafka, and then start it again.'],
  [/two different shares|honest|survey/, 'An agent gave a false answer. Audit the run, and revoke its block if it happens again.'],
  [/overloadPricePerKwh/, 'Give the limits a price, and start it again.'],
];

function nextStep(run) {
  const step = run.status === 'infeasible'
    ? 'Raise the limits in the periods below, or give the grid an overloadPricePerKwh or a shortfallPricePerKwh.'
    : NEXT_STEPS.find(([words]) => words.test(run.reason))?.[1] ?? 'Look for this run\'s id in the operator\'s log, and then start it again.';
  return `Agents keep their last schedule. Next: ${step}`;
}

const ABSENCES = {
  absent: 'did not enrol, or stopped answering',
  refused: 'refused the run',
  revoked: 'had a revoked or expired certificate',
  'too-few-households': 'had too few households to hide them',
  'left-out': 'had a faulty group, which was left out',
};

const MOST_ABSENCES = 20;

function absence({ pool, blocks, node, members, agents, reason, refusal }) {
  const who = pool
    ? `Pool ${pool}${agents ? `, with ${count(agents, 'household')},` : ''}`
    : `${count(members, 'gateway')} (${blocks.slice(0, 3).join(', ')}${blocks.length > 3 ? ' and more' : ''})`;
  return note('warn', `${who}${node ? ` at ${node}` : ''} ${ABSENCES[reason] ?? reason}${refusal ? ` (${refusal})` : ''}.`);
}

function room({ reserves }) {
  if (!reserves) return 'the grid\'s reserve for them';
  const kw = reserves[0].reserveKw.map((_, t) => reserves.reduce((sum, node) => sum + node.reserveKw[t], 0));
  return `the room that is left for them, which is up to ${quantity(Math.max(...kw))} kW`;
}

export function notes(run) {
  const missing = run.missing ?? [];
  const planned = run.phase === 'ended' && run.cost != null;
  return [
    run.reason && note('bad', run.status === 'failed' ? `No plan was adopted: ${run.reason}.` : sentence(run.reason)),
    ['failed', 'infeasible'].includes(run.status) && note('warn', nextStep(run)),
    run.dryRun && note('busy', 'This is a trial. No agent follows its plan.'),
    planned && !run.dryRun && run.horizonWasOver && note('warn', 'Its horizon was over when it ended. No agent follows this plan.'),
    run.status === 'feasible' && note('warn',
      'It is not proven the cheapest. Every device can follow this plan, but a cheaper one may exist within the proven gap.'),
    planned && run.agentsLeftOut > 0 && note('warn',
      `${count(run.agentsLeftOut, 'agent')} did not take part. They go on drawing, and limits hold only if that is within ${room(run)}.`),
    ...missing.slice(0, MOST_ABSENCES).map(absence),
    missing.length > MOST_ABSENCES && note('warn', `${missing.length - MOST_ABSENCES} more are missing; result.json lists them all.`),
    ...(run.groupsLeftOut ?? []).map(({ group, reason }) => note('bad', `Group ${group} was left out (${reason}).`)),
    run.safeSet && note('busy',
      'This method planned some devices within safe sets, which the status and the lower bound refer to. Newton plans them in full.'),
    ['fails', 'other-outcome'].includes(run.audit.verdict) && note('bad', 'The audit does not vouch for this run; see below.'),
    run.audit.overdue && note('bad', 'No auditor has given this run a verdict; see below.'),
  ].filter(Boolean);
}

const VERDICTS = {
  holds: ['good', 'The audit holds.'],
  fails: ['bad', 'The audit does not hold.'],
  'other-outcome': ['bad', 'The auditor passed an outcome that is not the one shown here.'],
};

export function verdict({ audit, cost: planned }) {
  if (audit.verdict === 'not-audited') {
    return [
      audit.overdue
        ? note('bad', 'The verdict is overdue. The auditor may be down, or the run\'s records may have expired; its log says which.')
        : note('warn', 'Not audited.'),
      element('p', 'quiet', audit.auditorsKnown
        ? 'An auditor replays the run, and publishes a signed verdict, with:'
        : 'No auditor\'s key is configured, so no verdict would show here. An auditor replays the run with:'),
      element('code', '', audit.command),
    ];
  }
  const [tone, words] = audit.verdict === 'holds' && planned == null
    ? ['busy', 'The records are true, and they show no plan.']
    : VERDICTS[audit.verdict];
  return [
    note(tone, `${words} ${audit.reason ?? ''}`),
    element('p', 'quiet', `Signed by auditor ${audit.auditor}, ${localTime(audit.auditedAt)}.`),
  ];
}
