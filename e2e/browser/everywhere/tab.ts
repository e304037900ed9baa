import { EventEmitter, once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { Site } from '../site.ts';
import { decode, encode } from './tab-messages.js';

/** A page can be driven by a `Tab` if it has this tag, and its site was given to `serveTabScript`. */
export const TAB_SCRIPT = '<script type="module" src="/driver/tab-script.js"></script>';

export function serveTabScript(site: Site) {
  site.mount('/driver/', import.meta.dirname);
}

interface Result {
  id: number;
  value?: unknown;
  failure?: { message: string; code?: string };
}

/**
 * A tab of any browser. No debugger is attached: the page asks a server of the tab's own for the next script to run.
 * So the browser treats the page as it treats a user's, back-forward cache included.
 */
export class Tab {
  /** What the page has given to its global `tell`, which resolves once the value is here. */
  readonly told: unknown[] = [];
  /** Whether the current page came out of the back-forward cache. */
  restored = false;
  private readonly events = new EventEmitter();
  private readonly unsent: string[] = [];
  private readonly unanswered = new Map<number, (result: Result) => void>();
  private pageAsking: ServerResponse | undefined;
  private lastId = 0;
  private isClosed = false;

  private constructor(private readonly server: Site) {
    server.headers['access-control-allow-origin'] = '*';
    this.receive('/arrived', ({ restored }) => this.arrive(restored));
    this.receive('/result', (result: Result) => this.settle(result));
    this.receive('/told', (value) => this.told.push(value));
    this.receive('/closing', () => this.events.emit('closing'));
    server.routes.set('/next', (_request, response) => {
      this.pageAsking = response;
      this.sendNext();
    });
  }

  /** A tab for a page that is still to be opened, under an `address` that names the tab's server. */
  static async expect(url: string) {
    const tab = new Tab(await Site.start());
    const address = new URL(url);
    address.searchParams.set('tab', tab.server.url);
    return { tab, address: address.href, loaded: once(tab.events, 'arrived') };
  }

  /** Runs a function or an expression in the page. It rejects with "closed" if the page goes away first. */
  evaluate<Argument, Value>(
    script: string | ((argument: Argument) => Value | Promise<Value>),
    argument?: Argument,
  ): Promise<Value> {
    if (this.isClosed) return Promise.reject(new Error('the page is closed'));
    const id = ++this.lastId;
    this.unsent.push(encode({ id, script: typeof script === 'string' ? script : `(${script})`, argument }));
    this.sendNext();
    return new Promise((resolve, reject) => {
      this.unanswered.set(id, ({ value, failure }) => {
        if (failure) reject(Object.assign(new Error(failure.message), { code: failure.code }));
        else resolve(value as Value);
      });
    });
  }

  /** Runs a script that leads to another page of the same site, and waits until that one has loaded. */
  async leaveBy<Argument>(script: (argument: Argument) => unknown, argument?: Argument) {
    const arrived = once(this.events, 'arrived');
    const failed = this.evaluate(script, argument).catch((error: Error) => {
      if (error.message !== 'the page is closed') throw error;
    });
    await Promise.all([arrived, failed]);
  }

  reload() {
    return this.leaveBy(() => location.reload());
  }

  /** Follows a link. The site has a second page at `/other.html`. */
  follow(href = '/other.html') {
    return this.leaveBy((href) => Object.assign(document.createElement('a'), { href }).click(), href);
  }

  /** Goes back in the history. `restored` then tells whether the old page was kept alive. */
  back() {
    return this.leaveBy(() => history.back());
  }

  async close() {
    if (this.isClosed) return;
    const closing = once(this.events, 'closing', { signal: AbortSignal.timeout(5000) });
    // A page that is stuck never answers.
    await Promise.race([closing, this.evaluate('closeTab()')]).catch(() => undefined);
    await this.abandon();
  }

  /** Stops serving a tab that is gone. */
  async abandon() {
    if (this.isClosed) return;
    this.isClosed = true;
    this.failUnanswered();
    await this.server.close();
  }

  private receive<Message>(path: string, handle: (message: Message) => unknown) {
    this.server.routes.set(path, async (request, response) => {
      // A browser that is killed leaves its request unfinished.
      const body = await text(request).catch(() => undefined);
      if (body !== undefined) handle(decode(body));
      response.end();
    });
  }

  private arrive(restored: boolean) {
    this.restored = restored;
    this.pageAsking = undefined;
    this.failUnanswered();
    this.events.emit('arrived');
  }

  private sendNext() {
    if (this.pageAsking === undefined || this.unsent.length === 0) return;
    this.pageAsking.end(this.unsent.shift());
    this.pageAsking = undefined;
  }

  private settle(result: Result) {
    this.unanswered.get(result.id)?.(result);
    this.unanswered.delete(result.id);
  }

  private failUnanswered() {
    this.unsent.length = 0;
    for (const id of this.unanswered.keys()) this.settle({ id, failure: { message: 'the page is closed' } });
  }
}
