import type { AuthResult, Credentials } from '../../client/index.ts';
import { remember, remembered } from '../preferences.ts';

export interface SignIn {
  readonly credentials: Credentials;
  /** Whether the person has asked for them to be stored. */
  readonly stays: boolean;
}

export type AskForSignIn = (url: string, username?: string) => Promise<SignIn | undefined>;

/**
 * Answers a server that wants credentials. They are stored only if the person asks, and once they have worked. Others
 * that have worked stay in the page's memory, for a lazy clone alone, which would else ask again for each file.
 */
export class SignIns {
  private readonly accepted = new Map<string, Credentials>();
  /** The answers that are to be stored if they work, by URL. */
  private readonly staying = new Map<string, Credentials>();

  constructor(
    private readonly ask: AskForSignIn,
    private readonly isLazy: (url: string) => Promise<boolean>,
  ) {}

  /** The URLs for which credentials are stored. */
  get stored(): string[] {
    return [...readStored().keys()];
  }

  readonly onAuth = async (url: string, username?: string): Promise<Credentials | undefined> => {
    const stored = readStored().get(url);
    if (stored) return stored;
    const known = this.accepted.get(url);
    if (known && (await this.isLazy(url))) return known;
    const signIn = await this.ask(url, username);
    return signIn && this.offer(url, signIn);
  };

  readonly onAuthResult = ({ url, credentials, outcome }: AuthResult): void => {
    if (outcome !== 'accepted') return this.forget(url);
    this.accepted.set(url, credentials);
    const staying = this.staying.get(url);
    if (staying) writeStored(readStored().set(url, staying));
    this.staying.delete(url);
  };

  /** Gives the credentials to send to a URL, and notes whether they are to be stored. */
  offer(url: string, { credentials, stays }: SignIn): Credentials {
    if (stays) this.staying.set(url, credentials);
    else this.staying.delete(url);
    return credentials;
  }

  forget(url: string): void {
    this.accepted.delete(url);
    this.staying.delete(url);
    const stored = readStored();
    if (stored.delete(url)) writeStored(stored);
  }
}

function readStored(): Map<string, Credentials> {
  return new Map(JSON.parse(remembered('sign-ins') ?? '[]') as [string, Credentials][]);
}

function writeStored(stored: ReadonlyMap<string, Credentials>): void {
  remember('sign-ins', JSON.stringify([...stored]));
}
