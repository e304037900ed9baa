import * as fs from 'node:fs';
import type { Arena } from './arena.ts';

const SAMPLE_MS = 10;

/** Watches how far the private memory of the tabs' processes, workers and wasm included, rises above the present. */
export async function watchMemory({ profile }: Arena) {
  const browser = await profile.context.browser()?.newBrowserCDPSession();
  const found = (await browser?.send('SystemInfo.getProcessInfo'))?.processInfo ?? [];
  const processes = found.map(({ id, type }) => ({ id, isTab: type === 'renderer', start: residentIn(id) }));
  let peak = 0;
  let peakOfAll = 0;
  const now = () => {
    const rises = processes.map(({ id, start }) => residentIn(id) - start);
    const ofTab = Math.max(...rises.filter((_, at) => processes[at]?.isTab));
    const ofAll = rises.reduce((sum, rise) => sum + rise, 0);
    peak = Math.max(peak, ofTab);
    peakOfAll = Math.max(peakOfAll, ofAll);
    return ofTab;
  };
  const timer = setInterval(now, SAMPLE_MS);
  const stop = () => {
    clearInterval(timer);
    now();
    return peak;
  };
  // A Blob that a tab makes is held by the browser's main process.
  return { now, stop, peakOfAll: () => peakOfAll };
}

function residentIn(pid: number) {
  let status: string;
  try {
    status = fs.readFileSync(`/proc/${pid}/status`, 'utf8');
  } catch {
    // The process has ended.
    return 0;
  }
  const sizes = [...status.matchAll(/^Rss(?:Anon|Shmem):\s+(\d+)/gm)];
  return sizes.reduce((sum, [, kb]) => sum + Number(kb) * 1024, 0);
}
