import type { ErrorCode } from '../primitives/error-codes.ts';
import { fatal, type GitError } from '../primitives/errors.ts';
import { NoAnswer, type Answer } from './http-request.ts';

// A browser gives one and the same error for every failed request, so further requests find out which kind it was.

/** A request as it is handed to `fetch`. */
export interface Attempt extends Pick<RequestInit, 'method' | 'credentials' | 'redirect' | 'cache' | 'mode'> {
  readonly url: URL;
  readonly headers: Headers;
  readonly body?: Uint8Array<ArrayBuffer> | undefined;
}

export interface Failed {
  readonly repository: URL;
  readonly attempt: Attempt;
  /** What may be sent in place of the attempt's body, with no effect on the server. */
  readonly harmlessBody: Uint8Array<ArrayBuffer> | undefined;
  readonly cause: unknown;
  send(attempt: Attempt): Promise<Answer>;
}

interface Explanation {
  readonly code: ErrorCode;
  readonly reason: string;
  readonly hint: string;
}

export function isSubjectToCors(url: URL): boolean {
  return globalThis.location !== undefined && url.origin !== globalThis.origin;
}

export async function explainNoAnswer(failed: Failed): Promise<GitError> {
  const { code, reason, hint } = await explain(failed);
  return fatal(code, `unable to access '${failed.repository.href}': ${reason}`, {
    hint,
    cause: failed.cause,
  });
}

async function explain(failed: Failed): Promise<Explanation> {
  const { attempt, harmlessBody } = failed;
  const { url, method } = attempt;
  if (globalThis.navigator?.onLine === false) {
    const hint = 'Try again when it is back online. Local commands still work.';
    return { code: 'offline', reason: 'this device is offline', hint };
  }
  if (!isSubjectToCors(url)) return noConnection(failed);

  const isAnswered = async (changes: Partial<Attempt>): Promise<boolean> => {
    try {
      (await failed.send({ ...attempt, body: harmlessBody, ...changes })).discard();
      return true;
    } catch (error) {
      if (error instanceof NoAnswer) return false;
      throw error;
    }
  };
  const canBeProbed = method === 'GET' || harmlessBody !== undefined;
  if (harmlessBody !== undefined && (await isAnswered({}))) return lostOrWithheld(url);
  if (canBeProbed && attempt.headers.has('authorization')) {
    // An empty value needs the same permission as a real one, and is no attempt to sign in.
    const headers = new Headers(attempt.headers);
    headers.set('authorization', '');
    if (await isAnswered({ headers })) return refusedOrWithheld(url);
  }
  // A request whose answer is not to be read needs no permission, so it shows whether the server is there.
  const blind = { method: 'GET', mode: 'no-cors', redirect: 'follow', credentials: 'omit' } as const;
  const isThere = await isAnswered({ ...blind, cache: 'no-store', headers: new Headers(), body: undefined });
  return isThere ? blocked(attempt) : noConnection(failed);
}

function noConnection({ attempt: { url, method }, cause }: Failed): Explanation {
  const detail = detailOf(cause);
  if (method !== 'GET') {
    const hint = 'The connection ended before the answer came. Try again.';
    return { code: 'connection-lost', reason: `the remote end hung up unexpectedly${detail}`, hint };
  }
  const isMixed = globalThis.location?.protocol === 'https:' && url.protocol === 'http:';
  return {
    code: 'unreachable',
    reason: `could not connect to ${url.host}${detail}`,
    hint: isMixed
      ? 'A page on HTTPS may not use plain HTTP. Use an https:// address.'
      : 'Check the address and the connection.',
  };
}

/** Node, and a host's `fetch`, give the reason as the cause of their error. */
function detailOf(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  return cause instanceof Error && cause.message ? ` (${cause.message})` : '';
}

function lostOrWithheld({ origin }: URL): Explanation {
  return {
    code: 'connection-lost',
    reason: `the remote end hung up unexpectedly, or ${origin} sent an error without CORS headers`,
    hint: 'Try again. If a large push keeps failing, the server may take no request of that size.',
  };
}

function refusedOrWithheld({ origin }: URL): Explanation {
  return {
    code: 'unauthorized',
    reason: `the credentials are probably wrong, or else ${origin} failed in another way: its answer to them has no CORS headers, so the browser withholds it`,
    hint: 'Check the user name and the token, and that the token has not expired.',
  };
}

function blocked({ url, method, headers, credentials }: Attempt): Explanation {
  const refusal = `the browser blocked the ${method} request, as ${url.origin} does not allow it from ${globalThis.origin} (CORS)`;
  const others = [
    headers.has('authorization') && 'refused the credentials in an answer without CORS headers',
    method !== 'GET' && 'dropped the connection',
  ].filter(Boolean);
  const forCookies = credentials === 'include' ? ' Cookies need Access-Control-Allow-Credentials too.' : '';
  return {
    code: 'cors-blocked',
    reason: others.length > 0 ? `${refusal}, or else the server ${others.join(' or ')}` : refusal,
    hint: `Have the server send CORS headers, or set \`corsProxy\` to a proxy that you trust.${forCookies}`,
  };
}
