import type { ReactiveController, ReactiveControllerHost } from 'lit';

/** Tells of each change in the size of its host, for as long as that is in the document. */
export class SizeWatcher implements ReactiveController {
  private readonly observer: ResizeObserver;

  constructor(
    private readonly host: ReactiveControllerHost & Element,
    onResize: (size: DOMRectReadOnly) => void,
  ) {
    this.observer = new ResizeObserver(([entry]) => entry && onResize(entry.contentRect));
    host.addController(this);
  }

  hostConnected(): void {
    this.observer.observe(this.host);
  }

  hostDisconnected(): void {
    this.observer.disconnect();
  }
}
