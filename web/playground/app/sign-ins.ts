import type { AuthResult, Credentials } from '../../client/index.ts';

/** Keeps credentials that have worked in the page's memory, so that a lazy clone does not ask again for each file. */
export class SignIns {
  private readonly accepted = new Map<string, Credentials>();

  constructor(
    private readonly ask: (url: string, username?: string) => Promise<Credentials | undefined>,
    private readonly hasLazyFiles: () => Promise<boolean>,
  ) {}

  readonly onAuth = async (url: string, username?: string): Promise<Credentials | undefined> => {
    const known = this.accepted.get(url);
    return known && (await this.hasLazyFiles()) ? known : this.ask(url, username);
  };

  readonly onAuthResult = ({ url, credentials, outcome }: AuthResult): void => {
    if (outcome === 'accepted') this.accepted.set(url, credentials);
    else this.accepted.delete(url);
  };
}
