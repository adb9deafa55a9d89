// The strip that shows how the whole system stands.
import { get } from './api.js';
import { age, count, localTime } from './format.js';
import { byId, element } from './page.js';

const item = (tone, name, state) => element('li', `badge ${tone}`, element('b', '', name), ` ${state}`);

function telemetry(series) {
  const stale = series.filter((one) => one.stale);
  const oldest = (stale.length ? stale : series).reduce((one, other) => (other.ageSeconds > one.ageSeconds ? other : one));
  return item(stale.length ? 'bad' : 'good', 'telemetry',
    `${stale.length ? `${stale.length} of ${series.length} stale; ` : ''}${oldest.series} is ${age(oldest.ageSeconds)} old`);
}

const AUDIT_PROBLEMS = { overdue: 'with no verdict', fails: 'found false', 'other-outcome': 'passed with another outcome' };

function audits(problems) {
  if (!problems) return [item('', 'audits', 'no auditor')];
  if (!problems.length) return [item('good', 'audits', 'none overdue or failing')];
  return problems.map(({ problem, runs, latestRunId }) => {
    const link = element('a', '', `${count(runs, 'run')} ${AUDIT_PROBLEMS[problem]}`);
    link.href = `#${latestRunId}`;
    return element('li', 'badge bad', element('b', '', 'audits'), ' ', link);
  });
}

function uncertified(blocks) {
  const agents = blocks.reduce((sum, block) => sum + block.agents, 0);
  const names = blocks.slice(0, 3).map(({ block, node }) => (node ? `${block} at ${node}` : block)).join(', ');
  return item('bad', 'revoked or expired',
    `${count(agents, 'agent')} still drawing, in ${blocks.length > 1 ? 'blocks' : 'block'} ${names}${blocks.length > 3 ? ' and more' : ''}`);
}

function missing(entries) {
  const names = entries.slice(0, 3).map(({ pool, members, reason }) => `${pool ?? count(members, 'gateway')} (${reason})`).join(', ');
  return item('warn', 'missing', `${names}${entries.length > 3 ? ' and more' : ''}`);
}

export async function showSystem() {
  const system = await get('system');
  const { agents, rolling } = system;
  const items = [
    ...system.services.map(({ name, ready, state }) => item(ready ? 'good' : 'bad', name, state)),
    agents?.expected > 0 && item(agents.heard < agents.expected ? 'warn' : 'good', 'heard from', `${agents.heard} of ${agents.expected} agents`),
    system.missing?.length > 0 && missing(system.missing),
    system.uncertified.length > 0 && uncertified(system.uncertified),
    rolling
      ? item(rolling.problem ? 'bad' : 'good', 'next rolling run', rolling.problem ? `held up: ${rolling.problem}` : localTime(rolling.nextRunAt))
      : item('', 'rolling runs', 'off'),
    ...audits(system.auditProblems),
    system.telemetry.length ? telemetry(system.telemetry) : item('', 'telemetry', 'none'),
  ].filter(Boolean);
  const words = (list) => [...list].map((one) => one.className + one.textContent + one.querySelector('a')?.hash).join();
  if (words(items) !== words(byId('system').children)) byId('system').replaceChildren(...items);
}
