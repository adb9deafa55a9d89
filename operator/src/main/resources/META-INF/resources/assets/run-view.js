// The chosen run: follows its events while it goes on, and shows it as it stands.
import { call, download, follow, get, runPath } from './api.js';
import { timeline } from './format.js';
import { drawOffer, drawOfferForm } from './offers.js';
import { busy, byId, confirmLive, element, newKey, say, standing, titleOf } from './page.js';
import { clearCharts, drawBounds, drawPlan } from './run-charts.js';
import { drawComparison } from './run-trial.js';
import { effort, figures, notes, stage, verdict } from './run-words.js';

// File name, path below the run, and whether the run must have been announced.
const DOWNLOADS = [
  ['result.json', '', false],
  ['report.html', '/report.html', false],
  ['grid.json', '/grid', false],
  ['cuts.json', '/cuts', true],
  ['transcript.avro', '/transcript', true],
];

let shown = null;
let mayRun = false;

export function setUpRunView(caller, started) {
  mayRun = caller.mayRun;
  byId('go-live').onclick = () => busy(byId('go-live'), 'run-error', async () => {
    const view = shown;
    if (!await confirmLive()) return;
    view.key ??= newKey();
    const query = new URLSearchParams({ name: view.run.name });
    const response = await call(`runs?${query}`, { method: 'POST', body: JSON.stringify(view.grid), headers: { 'Idempotency-Key': view.key } });
    started((await response.json()).id);
  });
  byId('cancel').onclick = () => busy(byId('cancel'), 'run-error', async () => {
    const view = shown;
    await call(`${runPath(view.id)}/cancel`, { method: 'POST' });
    view.cancelling = true;
    render(view);
  });
}

export const shownRun = () => shown?.id;

export function showNothing(why) {
  shown?.stop.abort();
  shown = null;
  byId('run').hidden = true;
  byId('nothing').hidden = false;
  say('nothing-why', why);
}

/** Shows a run, or brings the one shown up to date. */
export async function showRun(id, inForce) {
  if (shown?.id !== id) {
    shown?.stop.abort();
    shown = { id, stop: new AbortController(), rounds: [] };
  }
  const view = shown;
  const [run, grid] = await Promise.all([get(runPath(id)), view.grid ?? get(`${runPath(id)}/grid`)]);
  if (view !== shown) return;
  view.inForce = inForce;
  if (!view.grid) {
    view.grid = grid;
    clearCharts();
    say('run-error', null);
    follow(id, view.stop.signal, (events) => take(view, events));
  }
  // An answer may be overtaken by the event that ends the run.
  if (view.run?.phase !== 'ended' || run.phase === 'ended') view.run = run;
  render(view);
}

function take(view, events) {
  for (const { name, data } of events) {
    if (name === 'round') view.rounds.push(data);
    else if (name === 'end') view.run = data;
    else if (view.run.phase !== 'ended' && data.phase !== 'rounds') Object.assign(view.run, data);
  }
  render(view);
}

/** Redraws a part only if what it shows has changed, which keeps the reader's cursor and selection. */
function whenChanged(view, part, content, draw) {
  const key = JSON.stringify(content);
  view.drawn ??= {};
  if (view.drawn[part] !== key) draw();
  view.drawn[part] = key;
}

function render(view) {
  const { run, grid } = view;
  if (view !== shown) return;
  byId('nothing').hidden = true;
  byId('run').hidden = false;
  whenChanged(view, 'words', [run, view.cancelling], () => describe(view));
  whenChanged(view, 'plan', [run.cost, run.phase], () => drawPlan(run, grid));
  whenChanged(view, 'compare', [run.cost, view.inForce?.id], () => drawComparison(run, grid, view.inForce));
  whenChanged(view, 'offer', run.phase === 'ended', () => {
    drawOffer(run);
    drawOfferForm(run, grid);
  });
  whenChanged(view, 'bounds', view.rounds.length, () => drawBounds(view.rounds));
}

function describe({ run, grid, cancelling }) {
  const time = timeline(run.horizon);
  const ended = run.phase === 'ended';
  const [word, className] = standing(run);
  say('title', titleOf(run));
  say('status', word);
  byId('status').className = className;
  say('when', `${time.full(0)} to ${time.full(time.periods)} (${time.zone}) · ${run.method} · run ${run.id}`);
  byId('cancel').hidden = ended || !mayRun || Boolean(cancelling);
  byId('go-live').hidden = !(ended && mayRun && run.dryRun && run.cost != null);
  byId('live').hidden = ended;
  if (!ended) say('stage', cancelling ? 'Cancelling; the run stops at its next step.' : stage(run));
  if (run.phase === 'enrolling' && run.membersExpected) {
    byId('enrolled').value = run.membersHeard / run.membersExpected;
  } else {
    byId('enrolled').removeAttribute('value');
  }
  byId('notes').replaceChildren(...notes(run));
  byId('figures').replaceChildren(...figures(run, grid));
  say('effort', effort(run));
  byId('after').hidden = !ended;
  const announced = run.rounds > 0 || run.seconds > 0;
  byId('audit').hidden = !announced;
  byId('verdict').replaceChildren(...verdict(run));
  byId('downloads').replaceChildren(...DOWNLOADS.filter(([, , needsRecords]) => announced || !needsRecords)
    .map(([name, path]) => {
      const button = element('button', '', name);
      button.onclick = () => busy(button, 'download-error', () => download(runPath(run.id) + path, name));
      return button;
    }));
  say('download-error', null);
}
