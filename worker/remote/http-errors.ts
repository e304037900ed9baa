import type { ErrorCode } from '../primitives/error-codes.ts';
import { fatal, type GitError } from '../primitives/errors.ts';
import { joinLines, splitLines } from '../primitives/text.ts';
import type { FetchResponse } from '../repository/invocation.ts';
import { printable } from './pkt-line.ts';

const LONGEST_EXPLANATION = 2000;

/** The error for an answer that is no success. `url` is the repository's, and `said` the server's own text. */
export function statusError(url: URL, response: FetchResponse, said: string, hint?: string): GitError {
  const { code, message, advice } = describeStatus(url, response);
  const lines = splitLines(printable(said.slice(0, LONGEST_EXPLANATION).replaceAll('\r\n', '\n')));
  return fatal(code, lines.length > 0 ? `${message}: ${lines.join(' ')}` : message, {
    hint: hint ?? advice,
    stderr: joinLines([...lines.map((line) => `remote: ${line}`), `fatal: ${message}`]),
  });
}

function describeStatus(
  url: URL,
  { status, headers }: FetchResponse,
): { code: ErrorCode; message: string; advice: string } {
  const message = `unable to access '${url.href}': The requested URL returned error: ${status}`;
  if (status === 401) {
    const advice =
      'Pass a user name and a token through `onAuth`, a header or the URL, and check that they are valid.';
    return { code: 'unauthorized', message: `Authentication failed for '${url.href}'`, advice };
  }
  if (status === 403) {
    return {
      code: 'forbidden',
      message,
      advice: 'Check that the account and its token may do this to this repository.',
    };
  }
  if (status === 404 || status === 410) {
    const advice =
      'Check the address. Hosts also say this of a private repository that the credentials do not open.';
    return { code: 'remote-not-found', message: `repository '${url.href}' not found`, advice };
  }
  if (status === 429) {
    const seconds = /^\d+$/.exec(headers.get('retry-after') ?? '')?.[0];
    const advice = `The server limits how often it is asked. Try again ${seconds ? `in ${seconds} seconds` : 'later'}.`;
    return { code: 'rate-limited', message, advice };
  }
  if (status === 413) {
    return {
      code: 'limit-exceeded',
      message,
      advice: 'The server takes no request this large. Push fewer commits at a time.',
    };
  }
  return status >= 500
    ? {
        code: 'server-error',
        message,
        advice: 'The server, or a proxy on the way, has failed. Try again later.',
      }
    : { code: 'protocol-error', message, advice: 'Check that the address is that of a git repository.' };
}

export function notGitServer(url: URL, response: FetchResponse): GitError {
  const isPage = response.headers.get('content-type')?.includes('html');
  const what = isPage ? 'an HTML page' : "something other than git's smart HTTP protocol";
  return fatal(
    'not-a-git-server',
    `'${url.href}' is not a git repository: the server answered with ${what}`,
    {
      hint: 'Use the address that the host gives for cloning. A sign-in page in the way looks like this too.',
    },
  );
}
