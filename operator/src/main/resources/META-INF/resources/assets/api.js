// Calls to the operator. The token lives in this tab's session storage and travels in a header only.
const TOKEN = 'hushgrid.token';
const ANSWER_WITHIN_MS = 15000;

/** A refusal, with the detail of its problem document. Status 0 means that nothing answered. */
export class ApiError extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;
export const setToken = (token) => sessionStorage.setItem(TOKEN, token);
export const forgetToken = () => sessionStorage.removeItem(TOKEN);
export const runPath = (id) => `runs/${encodeURIComponent(id)}`;

export async function call(path, options = {}) {
  const headers = { ...options.headers };
  if (hasToken()) headers.Authorization = `Bearer ${sessionStorage.getItem(TOKEN)}`;
  let response;
  try {
    response = await fetch(`api/${path}`, { ...options, headers });
  } catch {
    throw new ApiError(0, 'The operator does not answer.');
  }
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new ApiError(response.status, problem.detail ?? `The operator answered ${response.status}.`);
  }
  return response;
}

export async function get(path) {
  return (await call(path, { signal: AbortSignal.timeout(ANSWER_WITHIN_MS) })).json();
}

export async function download(path, name) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await (await call(path)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * Hands over a run's events in batches until its end, and resumes after any break.
 * EventSource cannot send a token, so the stream is read by hand.
 */
export async function follow(id, signal, onEvents) {
  let last = null;
  while (last !== 'end' && !signal.aborted) {
    try {
      const headers = last === null ? {} : { 'Last-Event-ID': last };
      const response = await call(`${runPath(id)}/events`, { headers, signal });
      const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
      let rest = '';
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const blocks = (rest + chunk.value).split('\n\n');
        rest = blocks.pop();
        const events = blocks.map(parseEvent).filter((event) => event.data);
        last = events.findLast((event) => event.id)?.id ?? last;
        if (!signal.aborted) onEvents(events);
      }
    } catch (error) {
      if (error.status === 404) return;
    }
    await new Promise((resume) => setTimeout(resume, 1000));
  }
}

function parseEvent(block) {
  const fields = Object.fromEntries(
    block.split('\n').map((line) => /^([^:]*):? ?(.*)$/s.exec(line).slice(1)));
  return { name: fields.event, id: fields.id, data: fields.data && JSON.parse(fields.data) };
}
