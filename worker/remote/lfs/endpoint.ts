import { fatal } from '../../primitives/errors.ts';
import { Config, type ConfigEntry } from '../../repository/config/config.ts';
import type { HttpSettings } from '../../repository/invocation.ts';
import type { Repository } from '../../repository/repository.ts';
import { parseAddress, rewriteUrl, withoutCredentials, type Address } from '../address.ts';
import { HttpClient } from '../http-client.ts';
import { httpOptions } from '../http-options.ts';
import { findLocalRemote } from '../local-transport.ts';
import { checkAllowed, findRemote } from '../remote.ts';
import { LfsServer } from './server.ts';
import { lfsSettings } from './settings.ts';

type HttpAddress = Extract<Address, { kind: 'http' }>;

/** Where a remote keeps its contents: on a server, or for a path, in that repository's own `lfs` directory. */
export type Endpoint = { readonly server: LfsServer } | { readonly local: Repository };

/** `ssh://user@host:port/path`, or `user@host:path`. */
const SSH = /^(?:(?:git\+)?ssh:\/\/(?:[^/@]+@)?([^/:]+)(?::\d+)?\/|(?:[^/:@]+@)?([^/:]+):(?!\/\/)\/?)(.*)$/s;

/** `name` is a remote's name or a URL. `url` is the one of its URLs that is meant, by default the first. */
export function findEndpoint(
  repo: Repository,
  name: string,
  direction: 'download' | 'upload',
  url?: string,
): Endpoint {
  const { invocation, config } = repo;
  const remote = findRemote(config, name);
  const remoteUrl = url ?? (direction === 'upload' ? remote.pushUrls[0] : undefined) ?? remote.urls[0];
  const home = parseAddress(httpsForSsh(remoteUrl));
  const setting = endpointSetting(lfsSettings(repo), name, direction);
  const isTrusted = setting?.scope !== 'unknown';
  const stated = setting?.value && (rewriteUrl(config, setting.value, 'insteadOf') ?? setting.value);
  const address = stated ? parseAddress(httpsForSsh(stated)) : home;

  if (address.kind === 'http') {
    checkAllowed(invocation, config, address.url.protocol.slice(0, -1));
    const api = stated && /^https?:/i.test(stated) ? address.url : derivedFrom(address.url);
    if (home.kind === 'http' && home.url.origin === api.origin) {
      return { server: serverAtHome(repo, api, home, address) };
    }
    return { server: serverElsewhere(repo, api, address, isTrusted) };
  }

  if (stated && !isTrusted) throw fatal('invalid-url', `${setting.key} in .lfsconfig is no HTTP address`);
  checkAllowed(invocation, config, 'file');
  const local = findLocalRemote({ ...invocation, cwd: repo.workTree ?? invocation.cwd }, address.path);
  if (local !== undefined) return { local };
  throw fatal('remote-not-found', `'${withoutCredentials(address.path)}' is no remote and no repository`, {
    hint: 'Check the name against `git remote -v`, or set lfs.url.',
  });
}

function endpointSetting(settings: Config, remote: string, direction: string): ConfigEntry | undefined {
  const forAll = ['lfs.url', `remote.${remote}.lfsurl`];
  const forUploads = ['lfs.pushurl', 'lfs.url', `remote.${remote}.lfspushurl`, `remote.${remote}.lfsurl`];
  return (direction === 'upload' ? forUploads : forAll)
    .map((key) => settings.entriesOf(key).at(-1))
    .find((entry) => entry?.value);
}

/** The hosts that git reaches by SSH serve LFS by HTTPS. */
function httpsForSsh(url: string): string {
  const [, host, scpHost, path] = SSH.exec(url) ?? [];
  return path === undefined ? url : `https://${host ?? scpHost}/${path}`;
}

function derivedFrom(repository: URL): URL {
  const url = new URL(repository);
  url.pathname = url.pathname.replace(/(\.git)?\/*$/, '.git/info/lfs/');
  return url;
}

/** On the remote's origin, all goes as it does for the remote, and `onAuth` is asked for the remote's address. */
function serverAtHome(repo: Repository, api: URL, home: HttpAddress, stated: HttpAddress): LfsServer {
  const { invocation, config } = repo;
  const options = httpOptions(invocation, config, home.url);
  const accepted = invocation.http.logins?.get(home.url.href);
  const login = accepted?.username || accepted?.password ? accepted : home.credentials;
  const headers = { ...options.headers, ...accepted?.headers };
  const client = new HttpClient(
    home.url,
    stated.credentials ?? login,
    { ...options, headers },
    invocation.signal,
  );
  return new LfsServer(api, client);
}

/**
 * Another origin gets none of what was meant for the remote. If the user's own config names it, `onAuth` is asked
 * for its address. If `.lfsconfig` does, nobody is asked: a careless `onAuth` would give a token to any committer.
 */
function serverElsewhere(repo: Repository, api: URL, stated: HttpAddress, isTrusted: boolean): LfsServer {
  const { invocation, config } = repo;
  const { corsProxy, fetch, onAuth, onAuthResult } = invocation.http;
  const http: HttpSettings = isTrusted ? { corsProxy, fetch, onAuth, onAuthResult } : { corsProxy, fetch };
  const withoutHeaders = new Config(config.entries.filter(({ key }) => key !== 'http.extraheader'));
  const options = httpOptions({ http, env: invocation.env }, withoutHeaders, api);
  const loginHint = isTrusted
    ? undefined
    : `Credentials do not go to an origin that only .lfsconfig names. If you trust ${api.origin}, set lfs.url with \`git config\`.`;
  return new LfsServer(api, new HttpClient(api, stated.credentials, options, invocation.signal), loginHint);
}
