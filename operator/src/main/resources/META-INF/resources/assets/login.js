// Signing in at an OIDC provider: the authorization code flow with PKCE.
import { setToken } from './api.js';

const PENDING = 'hushgrid.login';
const SIGNED_IN_AT = 'hushgrid.signedInAt';
const LEAST_SESSION_MS = 30000;

const text = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replace(/=/g, '').replace(/\+/g, '-').replace(/\//g, '_');
const secret = () => text(crypto.getRandomValues(new Uint8Array(32)));
const here = () => location.origin + location.pathname;

async function ask(options) {
  const response = await fetch('login', options);
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.detail);
  return answer;
}

export const hasProvider = () => ask().then(({ endpoint }) => Boolean(endpoint), () => true);

export async function goToProvider() {
  if (!crypto.subtle) throw new Error('Signing in needs HTTPS.');
  const { endpoint, clientId, scope } = await ask();
  const pending = { state: secret(), verifier: secret(), hash: location.hash };
  sessionStorage.setItem(PENDING, JSON.stringify(pending));
  const address = new URL(endpoint);
  Object.entries({
    response_type: 'code',
    client_id: clientId,
    scope,
    redirect_uri: here(),
    state: pending.state,
    code_challenge: text(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(pending.verifier))),
    code_challenge_method: 'S256',
  }).forEach(([name, value]) => address.searchParams.set(name, value));
  location.assign(address);
}

/** Finishes a login, if the provider has just sent the user back. */
export async function returnFromProvider() {
  const answer = new URLSearchParams(location.search);
  if (!answer.has('state')) return;
  const pending = JSON.parse(sessionStorage.getItem(PENDING));
  sessionStorage.removeItem(PENDING);
  history.replaceState(null, '', here() + (pending?.hash ?? ''));
  if (pending?.state !== answer.get('state')) throw new Error('That login was not started in this tab.');
  if (!answer.has('code')) throw new Error(`The identity provider refused the login: ${answer.get('error')}.`);
  const grant = { code: answer.get('code'), verifier: pending.verifier, redirectUri: here() };
  setToken((await ask({ method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(grant) })).token);
  sessionStorage.setItem(SIGNED_IN_AT, Date.now());
}

/** Forgets the login, and says whether it had worked for a while, so that its token has merely expired. */
export function endLogin() {
  const since = sessionStorage.getItem(SIGNED_IN_AT);
  sessionStorage.removeItem(SIGNED_IN_AT);
  return since !== null && Date.now() - since > LEAST_SESSION_MS;
}
