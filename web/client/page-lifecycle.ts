/**
 * Tells when the page is put into the back-forward cache. WebKit freezes the page's worker there together with any
 * Web Lock that it holds or is granted later, which would keep every other tab waiting.
 */
export class PageLifecycle {
  /** Set while the page is in the cache. It resolves when the page is shown again. */
  away: Promise<void> | undefined;
  private readonly listening = new AbortController();

  /** A host in a worker or in Node has no page, and `onLeave` is then never called. */
  constructor(onLeave: () => void) {
    if (typeof document === 'undefined') return;
    const options = { signal: this.listening.signal };
    let comeBack = (): void => undefined;
    const hide = ({ persisted }: PageTransitionEvent): void => {
      if (!persisted) return;
      this.away = new Promise((resolve) => (comeBack = resolve));
      onLeave();
    };
    const show = (): void => {
      this.away = undefined;
      comeBack();
    };
    addEventListener('pagehide', hide, options);
    addEventListener('pageshow', show, options);
  }

  stop(): void {
    this.listening.abort();
  }
}
