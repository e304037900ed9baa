import type { ErrorCode } from '../../primitives/error-codes.ts';
import { fatal, type GitError } from '../../primitives/errors.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import type { Pointer } from '../../repository/convert/lfs-pointer.ts';
import { printable } from '../pkt-line.ts';

// The messages of Git LFS's batch API. Nothing in an answer is taken on trust.

export type Operation = 'download' | 'upload';

/** Where to make one request, and the headers that the server wants with it. */
export interface Link {
  readonly url: URL;
  readonly headers: Readonly<Record<string, string>>;
}

/** What to do for one object. An upload with no link is of an object that the server has. */
export interface Actions {
  readonly transfer: Link | undefined;
  readonly verify: Link | undefined;
}

/** `fetch` sets these itself, and Node's fails if it is given them. */
const CONNECTION_HEADER = /^(connection|content-length|expect|host|keep-alive|transfer-encoding|upgrade)$/i;
const LONGEST_MESSAGE = 500;
const CODES: Readonly<Record<string, ErrorCode>> = {
  401: 'unauthorized',
  403: 'forbidden',
  404: 'missing-object',
  410: 'missing-object',
  413: 'limit-exceeded',
  429: 'rate-limited',
};

export function encodeBatch(
  operation: Operation,
  pointers: readonly Pointer[],
  ref: string | undefined,
): Uint8Array<ArrayBuffer> {
  return encodeText(
    JSON.stringify({
      operation,
      transfers: ['basic'],
      ref: ref === undefined ? undefined : { name: ref },
      objects: pointers.map(({ oid, size }) => ({ oid, size })),
      hash_algo: 'sha256',
    }),
  );
}

/** By object id, what to do or why nothing can be done. `url` is the request's. */
export function parseBatch(
  body: Uint8Array,
  operation: Operation,
  url: URL,
): Map<string, Actions | GitError> {
  const { objects, transfer, hash_algo: hash } = fieldsOf(parseJson(body));
  if (!Array.isArray(objects)) throw notUnderstood('its answer is no list of objects');
  if (transfer && transfer !== 'basic') throw notUnderstood('it wants a transfer other than the basic one');
  if (hash && hash !== 'sha256') throw notUnderstood('it uses a hash other than SHA-256');

  const results = new Map<string, Actions | GitError>();
  for (const object of objects) {
    const { oid, error, actions } = fieldsOf(object);
    if (typeof oid === 'string')
      results.set(oid, error ? errorOf(error) : actionsOf(actions, operation, url));
  }
  return results;
}

export function notUnderstood(reason: string): GitError {
  return fatal('protocol-error', `the LFS server is not understood: ${reason}`);
}

function errorOf(error: unknown): GitError {
  const { code, message } = fieldsOf(error);
  const status = typeof code === 'number' ? code : 'an error';
  const words = typeof message === 'string' ? message.slice(0, LONGEST_MESSAGE).replace(/\s+/g, ' ') : '';
  return fatal(
    CODES[status] ?? 'server-error',
    `the LFS server answered ${status} ${printable(words)}`.trim(),
  );
}

function actionsOf(actions: unknown, operation: Operation, base: URL): Actions | GitError {
  const { [operation]: transfer, verify } = fieldsOf(actions);
  const links = [transfer, verify].map((action) => (action ? linkOf(action, base) : undefined));
  if (links.includes('invalid')) return notUnderstood('it gave a link that is no HTTP address');
  const [first, second] = links.map((link) => (link === 'invalid' ? undefined : link));
  return { transfer: first, verify: second };
}

function linkOf(action: unknown, base: URL): Link | 'invalid' {
  const { href, header } = fieldsOf(action);
  if (typeof href !== 'string' || !URL.canParse(href, base)) return 'invalid';
  const url = new URL(href, base);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return 'invalid';
  const headers = Object.entries(fieldsOf(header))
    .filter(([name]) => !CONNECTION_HEADER.test(name))
    .map(([name, value]): [string, string] => [name.toLowerCase(), String(value)]);
  return { url, headers: Object.fromEntries(headers) };
}

function parseJson(body: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(body));
  } catch {
    return undefined;
  }
}

function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null ? { ...value } : {};
}
