import { fatal } from '../primitives/errors.ts';
import { encodeText } from '../primitives/text.ts';
import type { AuthResult, Credentials } from '../repository/invocation.ts';
import { isPlainUserName } from './address.ts';
import type { HttpOptions } from './http-options.ts';

const MOST_PROMPTS = 3;
/** Hosts that take a token as the password want some user name with it, and most do not mind which. */
const ANY_USER = 'x-access-token';

/** The secrets for one remote. They live in memory, for the length of one command. */
export class Authorization {
  private answered: { readonly url: string; readonly credentials: Credentials } | undefined;
  private lastOutcome: AuthResult['outcome'] | undefined;
  private prompts = 0;
  /** Whether a user name that stands alone in the URL is sent, with an empty password. */
  private sendsBareName: boolean;

  constructor(
    private readonly home: URL,
    private readonly options: Pick<
      HttpOptions,
      'headers' | 'onAuth' | 'onAuthResult' | 'username' | 'logins'
    >,
    private readonly inUrl: Credentials | undefined,
  ) {
    this.sendsBareName = !isPlainUserName(inUrl?.username ?? '');
  }

  /** Whether secrets may go to a URL: one on the remote's origin, or on the same host with HTTPS for HTTP. */
  covers(url: URL): boolean {
    const isUpgrade = url.protocol === 'https:' && url.port === '' && url.host === this.home.host;
    return url.origin === this.home.origin || isUpgrade;
  }

  /** Of rival `Authorization` values, `onAuth`'s comes first, then a URL's with a password, then a header. */
  headers(): Headers {
    const { inUrl } = this;
    const headers = new Headers();
    setAll(headers, this.options.headers);
    if (inUrl && (inUrl.password !== undefined || (this.sendsBareName && !headers.has('authorization')))) {
      headers.set('authorization', basic(inUrl));
    }
    const { username, password, headers: extra } = this.answered?.credentials ?? {};
    if (username || password) {
      headers.set('authorization', basic({ username: username || this.knownName, password }));
    }
    setAll(headers, extra);
    return headers;
  }

  /** Asks for credentials after a refusal at `url`. False if there are no new ones to try. */
  async renew(url: string): Promise<boolean> {
    if (this.prompts++ >= MOST_PROMPTS) return false;
    const refused = JSON.stringify([...this.headers()]);
    const credentials = await this.ask(url);
    if (!credentials && this.prompts > 1) return false;
    this.answered = credentials ? { url, credentials } : undefined;
    this.lastOutcome = undefined;
    // With no password to be had, what was taken for a name may be a short token.
    if (!credentials) this.sendsBareName = true;
    return JSON.stringify([...this.headers()]) !== refused;
  }

  /** Tells the caller what a server made of the credentials that `onAuth` gave, unless it has heard the same. */
  async report(outcome: AuthResult['outcome']): Promise<void> {
    if (outcome === 'accepted') this.rememberLogin();
    if (this.answered === undefined || outcome === this.lastOutcome) return;
    this.lastOutcome = outcome;
    await this.options.onAuthResult?.({ ...this.answered, outcome });
  }

  private rememberLogin(): void {
    const login = this.answered?.credentials ?? this.inUrl;
    if (login)
      this.options.logins?.set(this.home.href, { ...login, username: login.username || this.knownName });
  }

  private get knownName(): string | undefined {
    return this.inUrl?.username || this.options.username;
  }

  private async ask(url: string): Promise<Credentials | undefined> {
    const { onAuth } = this.options;
    const name = this.knownName;
    return name !== undefined && isPlainUserName(name) ? onAuth?.(url, name) : onAuth?.(url);
  }
}

function basic({ username, password = '' }: Credentials): string {
  return `Basic ${btoa(String.fromCharCode(...encodeText(`${username || ANY_USER}:${password}`)))}`;
}

export function setAll(headers: Headers, values: Readonly<Record<string, string>> = {}): void {
  for (const [name, value] of Object.entries(values)) {
    try {
      headers.set(name, value);
    } catch {
      // The platform's own error would quote the value.
      throw fatal('invalid-argument', `the HTTP header ${JSON.stringify(name)} has an invalid name or value`);
    }
  }
}
