// The form that starts a run from an example or an uploaded grid.
import { call, get } from './api.js';
import { busy, byId, confirmLive, newKey, say } from './page.js';

const UPLOAD = '';

export async function setUpNewRun({ mayTry }, started) {
  byId('trial').checked = mayTry;
  byId('trial').disabled = !mayTry;
  byId('no-trials').hidden = mayTry;
  byId('trial').onchange = () => say('start', byId('trial').checked ? 'Try it' : 'Go live…');
  byId('trial').onchange();
  const examples = await get('examples');
  const choice = byId('example');
  choice.replaceChildren(...examples.map(({ id, title }) => new Option(title, id)), new Option('Upload a file…', UPLOAD));
  const chosen = () => examples.find(({ id }) => id === choice.value);
  choice.onchange = () => {
    byId('upload').hidden = choice.value !== UPLOAD;
    byId('file').required = choice.value === UPLOAD;
    say('about', chosen()?.description ?? 'JSON or YAML, with its series written out. It can name no other file.');
  };
  choice.onchange();

  // Pressing the button again after a lost answer must not start a second run.
  let key = newKey();
  byId('new-run').oninput = () => { key = newKey(); };
  byId('new-run').onsubmit = (event) => {
    event.preventDefault();
    busy(byId('start'), 'new-error', async () => {
      const trial = byId('trial').checked;
      if (!trial && !await confirmLive()) return;
      const file = byId('file').files[0];
      const body = chosen() ? await (await call(`examples/${choice.value}`)).blob() : await file.arrayBuffer();
      const query = new URLSearchParams({ name: byId('name').value.trim() || (chosen()?.title ?? file.name) });
      if (trial) query.set('dryRun', 'true');
      for (const term of ['method', 'gap', 'timeLimit']) {
        if (byId(term).value.trim()) query.set(term, byId(term).value.trim());
      }
      const response = await call(`runs?${query}`, { method: 'POST', body, headers: { 'Idempotency-Key': key } });
      key = newKey();
      started((await response.json()).id);
    });
  };
}
