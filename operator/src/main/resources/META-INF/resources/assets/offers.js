// Asking for an offer on the shown run's grid, its curve, and the offers that have been accepted.
import { call, get } from './api.js';
import { clear, overTime } from './chart.js';
import { amount, localTime, quantity, timeline } from './format.js';
import { busy, byId, element, say } from './page.js';

const COLOURS = ['--fleet', '#8a62b0', '#c9693a', '#6f8f3a', '#b5527f'];

let caller = null;
let started = null;
let listed = null;

const row = (tag, cells) => element('tr', '', ...cells.map((cell) => element(tag, '', cell)));

function button(label, errorId, action) {
  const made = element('button', '', label);
  made.type = 'button';
  made.onclick = () => busy(made, errorId, action);
  return made;
}

export function setUpOffers(known, onStart) {
  caller = known;
  started = onStart;
}

export function drawOfferForm(run, grid) {
  byId('ask').hidden = !(caller.mayRun && caller.mayOffer && run.phase === 'ended' && run.cost != null);
  const time = timeline(run.horizon);
  const edges = (first) => Array.from({ length: time.periods }, (_, t) =>
    new Option(time.full(t + first), new Date(time.startMs + (t + first) * time.stepMs).toISOString()));
  byId('ask-from').replaceChildren(...edges(0));
  byId('ask-until').replaceChildren(...edges(1));
  byId('ask-node').replaceChildren(new Option('The connection', ''), ...(grid.network ?? []).map(({ id }) => new Option(id, id)));
  byId('ask-form').onsubmit = (event) => {
    event.preventDefault();
    busy(byId('ask-start'), 'ask-error', async () => {
      const query = new URLSearchParams({ name: 'Offer' });
      for (const name of ['from', 'until', 'node', 'direction', 'kw']) {
        if (byId(`ask-${name}`).value.trim()) query.set(name, byId(`ask-${name}`).value.trim());
      }
      started((await (await call(`offers?${query}`, { method: 'POST', body: JSON.stringify(grid) })).json()).id);
    });
  };
}

async function accept(id, kw) {
  const query = new URLSearchParams({ kw, penaltyPricePerKwh: byId('penalty').value.trim() });
  await call(`offers/${encodeURIComponent(id)}/accept?${query}`, { method: 'POST' });
  await showAccepted();
}

export function drawOffer({ id, offer, horizon }) {
  if (!offer) {
    clear('offer');
    return;
  }
  const planned = offer.steps.filter((step) => step.flowKw);
  overTime('offer', timeline(horizon), [
    ...planned.map((step, index) => ({ label: `${quantity(step.kw)} kW`, colour: COLOURS[index % COLOURS.length], values: step.flowKw })),
    { label: 'The free plan', colour: '--ink', dashed: true, values: offer.flowKw },
  ], 230, quantity);
  say('offer-about', `${offer.node ?? 'The connection'} can be held up to ${quantity(offer.mostKw)} kW ${offer.direction === 'up' ? 'higher' : 'lower'}, `
    + `from ${localTime(offer.from)} to ${localTime(offer.until)}. The steps leave out chargers' and appliances' rules.`);
  byId('penalty-label').hidden = !caller.mayRun;
  byId('steps').replaceChildren(row('th', ['Step, kW', 'Extra cost', 'Between', 'Per kWh', 'Rebound, kW', '']), ...offer.steps.map((step) => row('td', step.flowKw
    ? [quantity(step.kw), amount(step.extraCost), `${amount(step.extraCostLow)} and ${step.extraCostHigh == null ? 'more' : amount(step.extraCostHigh)}`,
      amount(step.pricePerKwh), quantity(step.reboundKw), caller.mayRun ? button('Accept', 'offer-error', () => accept(id, step.kw)) : '']
    : [quantity(step.kw), 'no plan', '', '', '', ''])));
}

export async function showAccepted() {
  const { accepted } = await get('offers');
  if (JSON.stringify(accepted) === listed) return;
  listed = JSON.stringify(accepted);
  byId('accepted').hidden = !accepted.length;
  byId('accepted-table').replaceChildren(row('th', ['Where', 'Step', 'From', 'Until', 'Missed, kWh', '']), ...accepted.map((one) => row('td', [
    one.node ?? 'The connection', `${quantity(one.kw)} kW ${one.direction}`, localTime(one.from), localTime(one.until),
    one.missedKwh == null ? 'not metered' : quantity(one.missedKwh),
    caller.mayRun ? button('Withdraw', 'accepted-error', () => call(`offers/${encodeURIComponent(one.id)}/withdraw`, { method: 'POST' }).then(showAccepted)) : '',
  ])));
}
