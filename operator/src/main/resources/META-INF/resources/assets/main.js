// Signs in, and keeps the page up to date. The address names a run; without one, the newest is shown.
import { forgetToken, get, hasToken, setToken } from './api.js';
import { showDeliveries } from './deliveries.js';
import { timeline } from './format.js';
import { endLogin, goToProvider, hasProvider, returnFromProvider } from './login.js';
import { setUpNewRun } from './new-run.js';
import { setUpOffers, showAccepted } from './offers.js';
import { byId, say, titleOf } from './page.js';
import { drawRuns, loadRuns, turnToNewest } from './run-list.js';
import { setUpRunView, showNothing, showRun, shownRun } from './run-view.js';
import { showSystem } from './system.js';

const REFRESH_MS = 2000;
const narrow = matchMedia('(max-width: 860px)');

let caller = null;
let timer = 0;
let lastContact = null;

async function enter() {
  const known = await get('caller');
  if (known.mayRun) await setUpNewRun(known, started);
  setUpRunView(known, started);
  setUpOffers(known, started);
  caller = known;
  byId('new').hidden = !caller.mayRun;
  byId('sign-in').hidden = true;
  byId('sign-out').hidden = !hasToken();
  byId('workspace').hidden = false;
  byId('system').hidden = false;
}

function started(id) {
  turnToNewest();
  byId('new').open = !narrow.matches;
  location.hash = id;
}

function askForToken(message) {
  forgetToken();
  caller = null;
  showNothing(null);
  hasProvider().then((has) => { byId('provider').hidden = !has; });
  ['workspace', 'system', 'sign-out', 'in-force', 'trouble'].forEach((id) => { byId(id).hidden = true; });
  byId('sign-in').hidden = false;
  say('sign-in-error', message);
  byId('token').focus();
}

const unlessMissing = (fallback) => (error) => {
  if (error.status !== 404) throw error;
  return fallback(error);
};

async function update() {
  if (!caller) await enter();
  // It matters most when the rest fails, and a peer that is slow must not hold the rest up.
  showSystem().catch(() => byId('system').replaceChildren());
  // What was last shown of these stays while they cannot be read.
  showDeliveries().catch(() => {});
  showAccepted().catch(() => {});
  const { runs, newest } = await loadRuns(refresh);
  const inForce = runs.length ? await get('plan').catch(unlessMissing(() => null)) : null;
  const id = location.hash.slice(1) || newest?.id || shownRun();
  drawRuns(runs, id);
  if (id) {
    await showRun(id, inForce).catch(unlessMissing(() => showNothing('There is no run with that id.')));
  } else {
    showNothing(caller.mayRun ? 'Start one from an example, or upload a grid.' : 'None has been started yet.');
  }
  showPlanInForce(inForce);
}

function showPlanInForce(run) {
  if (!run) return say('in-force', null);
  const time = timeline(run.horizon);
  const end = time.full(time.periods);
  byId('in-force').href = `#${run.id}`;
  if (time.startMs > Date.now()) return say('in-force', `Adopted: ${titleOf(run)}, from ${time.full(0)}`);
  return say('in-force', time.endMs > Date.now()
    ? `Plan in force: ${titleOf(run)}, until ${end}`
    : `No plan in force: the last ran out ${end}`);
}

async function refresh() {
  clearTimeout(timer);
  try {
    await update();
    lastContact = new Date();
    say('trouble', null);
  } catch (error) {
    if (error.status === 401 || error.status === 403) {
      askForToken(hasToken() ? 'That token is not accepted, or has expired.' : null);
      if (endLogin() && error.status === 401) byId('provider').click();
      return;
    }
    const since = lastContact ? ` This page shows how things stood at ${lastContact.toLocaleTimeString('en-GB')}.` : '';
    say('trouble', error.message + since);
  }
  clearTimeout(timer);
  timer = setTimeout(refresh, REFRESH_MS);
}

byId('sign-in').onsubmit = (event) => {
  event.preventDefault();
  const token = byId('token').value.trim();
  byId('token').value = '';
  if (!/^[!-~]+$/.test(token)) return askForToken('A token has no spaces or special letters.');
  setToken(token);
  return refresh();
};
byId('provider').onclick = () => goToProvider().catch((error) => say('sign-in-error', error.message));
byId('sign-out').onclick = () => {
  endLogin();
  forgetToken();
  location.reload();
};
addEventListener('hashchange', () => {
  scrollTo(0, 0);
  refresh();
});
byId('new').open = !narrow.matches;
returnFromProvider().then(refresh, (error) => askForToken(error.message));
