// The list of runs, a page at a time.
import { get } from './api.js';
import { amount, localTime } from './format.js';
import { byId, element, standing, titleOf } from './page.js';

const PAGE = 12;

// The cursor of each page that has been turned to; none means the newest page.
const cursors = [];
let drawn = '';

/** Fetches the page that the reader is on, and gives its runs. */
export async function loadRuns(turned) {
  const page = await get(`runs?limit=${PAGE}${cursors.length ? `&before=${cursors.at(-1)}` : ''}`);
  byId('no-runs').hidden = page.runs.length > 0;
  byId('newer').hidden = cursors.length === 0;
  byId('older').hidden = !page.next;
  byId('newer').onclick = () => { cursors.pop(); turned(); };
  byId('older').onclick = () => { cursors.push(page.runs.at(-1).number); turned(); };
  return { runs: page.runs, newest: cursors.length === 0 ? page.runs[0] : undefined };
}

export function drawRuns(runs, chosenId) {
  const key = JSON.stringify([runs, chosenId]);
  if (key !== drawn) byId('runs').replaceChildren(...runs.map((run) => line(run, run.id === chosenId)));
  drawn = key;
}

export function turnToNewest() {
  cursors.length = 0;
}

function line(run, chosen) {
  const [word, className] = standing(run);
  const link = element('a', '',
    element('b', '', titleOf(run)),
    element('span', className, word),
    element('span', 'quiet', `#${run.number} · ${localTime(run.submittedAt)}${run.dryRun ? ' · trial' : ''}`),
    element('span', 'quiet', run.cost == null ? '' : amount(run.cost)));
  link.href = `#${run.id}`;
  if (chosen) link.setAttribute('aria-current', 'true');
  return element('li', '', link);
}
