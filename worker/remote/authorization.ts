import { fatal } from '../primitives/errors.ts';
import { encodeText } from '../primitives/text.ts';
import type { Credentials, HttpSettings } from '../repository/invocation.ts';

const MOST_PROMPTS = 3;
/** Hosts that take a token as the password want some user name with it, and do not mind which. */
const ANY_USER = 'x-access-token';

/** The secrets for one remote. They live in memory, for the length of one command. */
export class Authorization {
  private answered: Credentials | undefined;
  private prompts = 0;
  /** Where a redirect led, once one has left the remote's origin. No secret is sent or asked for after it. */
  strayedTo: URL | undefined;

  constructor(
    private readonly settings: HttpSettings,
    private readonly inUrl: Credentials | undefined,
  ) {}

  /** Of rival `Authorization` values, `onAuth`'s comes first, then a URL's with a password, then a header. */
  headers(): Headers {
    const headers = new Headers();
    if (this.strayedTo !== undefined) return headers;
    setAll(headers, this.settings.headers);
    if (this.inUrl && (this.inUrl.password !== undefined || !headers.has('authorization'))) {
      headers.set('authorization', basic(this.inUrl));
    }
    const { username, password, headers: extra } = this.answered ?? {};
    if (username || password) {
      headers.set('authorization', basic({ username: username || this.inUrl?.username, password }));
    }
    setAll(headers, extra);
    return headers;
  }

  /** Asks for credentials after a refusal. False if there are no new ones to try. */
  async renew(url: URL): Promise<boolean> {
    if (this.strayedTo !== undefined || this.prompts++ >= MOST_PROMPTS) return false;
    const refused = JSON.stringify([...this.headers()]);
    this.answered = (await this.settings.onAuth?.(url.href.replace(/\/$/, ''))) ?? undefined;
    return this.answered !== undefined && JSON.stringify([...this.headers()]) !== refused;
  }
}

function basic({ username, password = '' }: Credentials): string {
  return `Basic ${btoa(String.fromCharCode(...encodeText(`${username || ANY_USER}:${password}`)))}`;
}

function setAll(headers: Headers, values: Readonly<Record<string, string>> = {}): void {
  for (const [name, value] of Object.entries(values)) {
    try {
      headers.set(name, value);
    } catch {
      // The platform's own error would quote the value.
      throw fatal('invalid-argument', `the HTTP header ${JSON.stringify(name)} has an invalid name or value`);
    }
  }
}
