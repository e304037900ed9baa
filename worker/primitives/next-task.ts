let channel: MessageChannel | undefined;
const paused: (() => void)[] = [];

/** Lets all that is waiting for the thread run. A timer would add 4 ms, or in a hidden tab a second. */
export function nextTask(): Promise<void> {
  // Node takes messages in batches, ahead of all else.
  if (typeof setImmediate === 'function') return new Promise((resolve) => setImmediate(resolve));
  const { port1, port2 } = (channel ??= new MessageChannel());
  port1.onmessage = () => {
    paused.shift()?.();
    // A port that listens may keep a process alive.
    if (paused.length === 0) port1.onmessage = null;
  };
  port2.postMessage(undefined);
  return new Promise((resolve) => paused.push(resolve));
}
