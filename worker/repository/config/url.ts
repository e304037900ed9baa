import { fatal } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { splitKey } from './syntax.ts';
import type { Config, ConfigEntry } from './values.ts';

interface Url {
  readonly scheme: string;
  readonly user: string | undefined;
  readonly host: string;
  /** Empty for the scheme's usual one. */
  readonly port: string;
  /** Without a final slash. */
  readonly path: string;
}

const URL_PARTS =
  /^([a-z][a-z\d+.-]*):\/\/(?:([^/:@]*)(?::[^/@]*)?@)?(\[[^\]]*\]|[^/:?#]*)(?::0*(\d*))?([/?#].*)?$/is;
const USUAL_PORTS: Readonly<Record<string, string>> = { http: '80', https: '443' };

/** For each variable of a section such as `http`, the `http.<url>.<name>` or `http.<name>` that fits a URL best. */
export function settingsForUrl(config: Config, section: string, text: string): Map<string, ConfigEntry> {
  const url = parseUrl(text);
  if (url === undefined) throw fatal('invalid-url', "invalid URL scheme name or missing '://' suffix");
  const fitting = config.entries.flatMap((entry) => {
    const key = splitKey(entry.key);
    if (key.section !== section) return [];
    if (key.subsection === undefined) return { entry, name: key.name, host: 0, path: 0, user: 0 };
    const pattern = parseUrl(key.subsection);
    if (pattern === undefined || !covers(pattern, url)) return [];
    const user = Number(pattern.user !== undefined);
    return { entry, name: key.name, host: pattern.host.length, path: pattern.path.length, user };
  });
  // The best fit comes last, and so wins in the map: the longest host, then the longest path, then a user.
  fitting.sort((a, b) => a.host - b.host || a.path - b.path || a.user - b.user);
  return new Map(fitting.map(({ name, entry }) => [name, entry]));
}

function parseUrl(text: string): Url | undefined {
  const [, written, user, host = '', port = '', path = ''] = URL_PARTS.exec(text) ?? [];
  if (written === undefined) return undefined;
  const scheme = written.toLowerCase();
  const unescaped = path.replace(/%[\da-f]{2}/gi, (escape) => {
    const char = String.fromCharCode(parseInt(escape.slice(1), 16));
    return /[\w.~-]/.test(char) ? char : escape.toUpperCase();
  });
  return {
    scheme,
    user,
    host: host.toLowerCase(),
    port: port === USUAL_PORTS[scheme] ? '' : port,
    path: resolvePath('/', unescaped).replace(/\/$/, ''),
  };
}

/** Whether a URL in a config key applies to `url`. A `*` stands for one label of the host's name. */
function covers(pattern: Url, url: Url): boolean {
  const wanted = pattern.host.split('.');
  const labels = url.host.split('.');
  return (
    pattern.scheme === url.scheme &&
    pattern.port === url.port &&
    (pattern.user ?? url.user) === url.user &&
    wanted.length === labels.length &&
    wanted.every((label, at) => label === '*' || label === labels[at]) &&
    `${url.path}/`.startsWith(`${pattern.path}/`)
  );
}
