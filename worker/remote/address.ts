import { fatal } from '../primitives/errors.ts';
import type { Config } from '../repository/config/config.ts';
import type { Credentials, Invocation } from '../repository/invocation.ts';

export type Address =
  | { readonly kind: 'http'; readonly url: URL; readonly credentials: Credentials | undefined }
  /** A plain path is cloned by copying, and a `file://` URL as if it were far away. */
  | { readonly kind: 'path' | 'file'; readonly path: string };

const SCHEME = /^([a-z][a-z0-9+.-]*):(?:\/\/|:)/i;
/** `host:path`, with no slash before the colon. */
const SCP_LIKE = /^(?:[^/:@]+@)?([^/:]+):(.*)$/s;

/** What a remote's URL means. The `url` of an HTTP address holds no credentials. */
export function parseAddress(text: string): Address {
  const shown = withoutCredentials(text);
  if (text === '' || /[\0\r\n]/.test(text)) {
    throw fatal('invalid-url', `${JSON.stringify(shown)} is not a valid repository URL`);
  }
  const scheme = SCHEME.exec(text)?.[1]?.toLowerCase();
  if (scheme === 'http' || scheme === 'https') return parseHttp(text, shown);
  if (scheme === 'file') return { kind: 'file', path: unescape(text.replace(/^file:\/\/[^/]*/i, '')) };
  const [, host, path = ''] = (scheme ? /:\/\/([^/:]+)(?::\d*)?(.*)/s : SCP_LIKE).exec(shown) ?? [];
  if (scheme === undefined && host === undefined) return { kind: 'path', path: text };
  const protocol = scheme === undefined || scheme.includes('ssh') ? 'SSH' : `the '${scheme}' protocol`;
  throw fatal(
    'unsupported-protocol',
    `cannot reach '${shown}': ${protocol} is not supported, only HTTP and paths`,
    {
      hint: `Use the repository's HTTPS address${host ? `, which is probably https://${host}/${path.replace(/^\//, '')}` : ''}`,
    },
  );
}

/** Whether a user name may be shown and stored. Hosts also take a token in its place, which is long and random. */
export function isPlainUserName(name: string): boolean {
  const isLikeToken = name.length >= 32 || (name.length >= 20 && /[A-Z\d]/.test(name));
  return name !== '' && (name.includes('@') || !isLikeToken);
}

/** A URL as it may be shown or stored. A user name stays only if it stands alone and is plainly a name. */
export function withoutCredentials(url: string): string {
  const [, name = ''] = /^https?:\/\/([^/:?#]*)@/i.exec(url) ?? [];
  const hasNameOnly = URL.canParse(url) && new URL(url).password === '' && isPlainUserName(unescape(name));
  if (hasNameOnly) return url;
  const beforeQuery = url.replace(/^([a-z][a-z0-9+.-]*:\/\/)[^/]*@/i, '$1');
  // A password with a slash in it makes no valid URL, and must not be quoted in the error either.
  return URL.canParse(url) ? beforeQuery : beforeQuery.replace(/^(https?:\/\/).*@/is, '$1');
}

/** A URL as it is kept in a config file. The caller hears if that loses something. */
export function storableUrl({ warn }: Pick<Invocation, 'warn'>, url: string): string {
  const stored = /^https?:/i.test(url) ? withoutCredentials(url) : url;
  if (stored !== url) warn('the credentials in the URL are not stored, so later commands need them again');
  return stored;
}

export function sameOrigin(a: string, b: string): boolean {
  return URL.canParse(a) && URL.canParse(b) && new URL(a).origin === new URL(b).origin;
}

/** Applies the `url.<base>.insteadOf`, or `pushInsteadOf`, with the longest match. Undefined without one. */
export function rewriteUrl(
  config: Config,
  url: string,
  key: 'insteadOf' | 'pushInsteadOf',
): string | undefined {
  const [best] = config
    .subsections('url')
    .flatMap((base) => config.getAll(`url.${base}.${key}`).map((prefix) => ({ base, prefix })))
    .filter(({ prefix }) => url.startsWith(prefix))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  return best && best.base + url.slice(best.prefix.length);
}

function parseHttp(text: string, shown: string): Address {
  if (!URL.canParse(text)) throw fatal('invalid-url', `'${shown}' is not a valid repository URL`);
  const url = new URL(text);
  const username = unescape(url.username);
  const password = unescape(url.password) || undefined;
  url.username = url.password = url.hash = '';
  if (url.search === '') url.pathname = url.pathname.replace(/\/*$/, '/');
  return { kind: 'http', url, credentials: username || password ? { username, password } : undefined };
}

function unescape(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
