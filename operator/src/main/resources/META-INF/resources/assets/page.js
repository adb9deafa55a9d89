// Building the page. Strings only ever become text nodes, and the page's policy forbids markup.
export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Shows a message in an element, or hides the element if there is none. */
export function say(id, message) {
  if (byId(id).textContent !== (message ?? '')) byId(id).textContent = message ?? '';
  byId(id).hidden = !message;
}

/** Keeps a button disabled during its action, and shows what went wrong. */
export async function busy(button, errorId, action) {
  button.disabled = true;
  say(errorId, null);
  try {
    await action();
  } catch (error) {
    say(errorId, error.message);
  } finally {
    button.disabled = false;
  }
}

const TONES = { optimal: 'good', metered: 'good', offered: 'good', feasible: 'warn', infeasible: 'bad', failed: 'bad', running: 'busy' };

/** A run's state in a word, and the class that colours it. */
export function standing(run) {
  return run.phase === 'queued' ? ['queued', 'badge'] : [run.status, `badge ${TONES[run.status]}`];
}

/** Asks before a run goes live, and gives the answer. */
export function confirmLive() {
  const dialog = byId('confirm');
  dialog.returnValue = '';
  dialog.querySelectorAll('button').forEach((button) => { button.onclick = () => dialog.close(button.value); });
  dialog.showModal();
  return new Promise((answer) => { dialog.onclose = () => answer(dialog.returnValue === 'live'); });
}

export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

export const titleOf = (run) => run.name || `Run ${run.number}`;
