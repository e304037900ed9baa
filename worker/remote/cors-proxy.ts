import { fatal } from '../primitives/errors.ts';

/** A proxy takes the host and path as its own path, or if its address ends in `?`, the whole URL as its query. */
export class CorsProxy {
  private readonly prefix: string;

  constructor(address: string) {
    if (!URL.canParse(address, globalThis.location?.href)) {
      throw fatal('invalid-url', 'the corsProxy setting is not a valid URL');
    }
    const { href } = new URL(address, globalThis.location?.href);
    this.prefix = href.endsWith('?') ? href : href.replace(/\/*$/, '/');
  }

  /** Where to ask for a URL. */
  wrap({ href }: URL): URL {
    return new URL(this.prefix + (this.prefix.endsWith('?') ? href : href.replace(/^https?:\/\//, '')));
  }

  /** What an address on the proxy stands for. Where it names no protocol, that of `asked` holds. */
  unwrap(href: string, asked: URL): string {
    if (!href.startsWith(this.prefix)) return href;
    const rest = href.slice(this.prefix.length);
    return /^https?:/.test(rest) ? rest : `${asked.protocol}//${rest}`;
  }
}
