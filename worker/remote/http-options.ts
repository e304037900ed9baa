import { fatal } from '../primitives/errors.ts';
import type { Config } from '../repository/config/config.ts';
import { settingsForUrl } from '../repository/config/url.ts';
import type { HttpSettings, Invocation } from '../repository/invocation.ts';
import type { LowSpeed } from './http-request.ts';

/** All that governs the requests to one remote. */
export interface HttpOptions extends HttpSettings {
  /** Whether to ask for version 2 of the protocol. */
  readonly version2: boolean;
  readonly lowSpeed: LowSpeed;
  readonly userAgent: string;
  /** From `credential.username`. One in the URL comes first. */
  readonly username?: string | undefined;
}

/** Git's own server sends a few bytes every five seconds while it works, but others keep silent. */
const SILENT_SECONDS = 120;
/** Some servers speak git's protocol only to an agent that starts with `git/`. */
const USER_AGENT = 'git/2.39.5 (Switchyard)';

/** The caller's settings, over git's environment variables, over `http.*` and `http.<url>.*`. */
export function httpOptions(
  { http, env }: Pick<Invocation, 'http' | 'env'>,
  config: Config,
  url: URL,
): HttpOptions {
  const settings = settingsForUrl(config, 'http', url.href);
  const text = (name: string): string | undefined => settings.get(name)?.value ?? undefined;
  const number = (name: string, variable: string): number | undefined => {
    const key = settings.get(name)?.key;
    const value = env[variable] ? Number(env[variable]) : key && config.int(key);
    if (Number.isNaN(value)) throw fatal('invalid-argument', `${variable} is not a number`);
    return typeof value === 'number' ? Math.max(value, 0) : undefined;
  };
  return {
    ...http,
    headers: { ...extraHeaders(config, settings.get('extraheader')?.key), ...http.headers },
    corsProxy: http.corsProxy ?? text('corsproxy'),
    version2: (config.int('protocol.version') ?? 2) === 2,
    lowSpeed: {
      bytesPerSecond: number('lowspeedlimit', 'GIT_HTTP_LOW_SPEED_LIMIT'),
      seconds: number('lowspeedtime', 'GIT_HTTP_LOW_SPEED_TIME') ?? SILENT_SECONDS,
    },
    userAgent: env.GIT_HTTP_USER_AGENT ?? text('useragent') ?? USER_AGENT,
    username: settingsForUrl(config, 'credential', url.href).get('username')?.value ?? undefined,
  };
}

/** Headers add up, from the general ones to those of the key that fits best. An empty value clears those before it. */
function extraHeaders(config: Config, bestKey = 'http.extraheader'): Record<string, string> {
  const lines = [...new Set(['http.extraheader', bestKey])].flatMap((key) => config.getAll(key));
  const pairs = lines.slice(lines.lastIndexOf('') + 1).map((line): [string, string] => {
    const [, name = '', value = ''] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    return [name, value];
  });
  return Object.fromEntries(pairs);
}
