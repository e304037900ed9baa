// Runs in each page that a `Tab` drives. It asks the tab's own server for scripts to run, and posts their results.
import { decode, encode } from './tab-messages.js';

// The first address of a tab names its server. Later pages of the same tab find it in the session's storage.
const server = new URLSearchParams(location.search).get('tab') ?? sessionStorage.getItem('tab');
sessionStorage.setItem('tab', server);

const post = (path, body, signal) => fetch(server + path, { method: 'POST', body, signal });

async function resultOf({ id, script, argument }) {
  try {
    const evaluated = (0, eval)(script);
    return encode({ id, value: await (typeof evaluated === 'function' ? evaluated(argument) : evaluated) });
  } catch (error) {
    return encode({ id, failure: { message: `${error}\n${error?.stack ?? ''}`, code: error?.code } });
  }
}

async function answer(request) {
  // A script that leaves the page may not get its result through.
  await post('/result', await resultOf(request)).catch(() => undefined);
}

async function serve(restored) {
  // A request that stays open would keep the page out of the back-forward cache.
  const leaving = new AbortController();
  addEventListener('pagehide', () => leaving.abort(), { once: true });
  await post('/arrived', encode({ restored }));
  // A browser gives up on a request that waits for minutes. Several failures in a row mean that the test is over.
  for (let failures = 0; failures < 3 && !leaving.signal.aborted; failures++) {
    try {
      const response = await post('/next', '', leaving.signal);
      void answer(decode(await response.text()));
      failures = 0;
    } catch {
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

// It says so first, as WebKit sends nothing from a page that is closing.
self.closeTab = async () => {
  await post('/closing', encode({})).catch(() => undefined);
  window.close();
  // A browser may refuse to close a tab that has a history.
  if (!window.closed) location.replace('about:blank');
};
self.tell = (value) => post('/told', encode(value)).then(() => undefined);
addEventListener('pageshow', ({ persisted }) => void serve(persisted));
