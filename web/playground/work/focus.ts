import type { ReactiveController, ReactiveControllerHost } from 'lit';

/** The element that has the focus, inside whichever shadow roots. */
export function focusedElement(): HTMLElement | undefined {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused instanceof HTMLElement ? focused : undefined;
}

/** Whether keys would reach an element that had the focus. */
export function isUsable(element: HTMLElement | undefined): element is HTMLElement {
  if (element === undefined || element === document.body) return false;
  return !element.matches(':disabled') && element.getClientRects().length > 0;
}

/**
 * For a host that fills the page. A button that is removed, hidden or disabled takes the focus with it. If no view
 * has handed the focus on by the next frame, it goes to `heir`. Someone who works with a pointer is left alone.
 */
export class FocusKeeper implements ReactiveController {
  private usesPointer = false;
  private listening = new AbortController();

  constructor(
    private readonly host: ReactiveControllerHost & HTMLElement,
    private readonly heir: () => HTMLElement | null,
  ) {
    host.addController(this);
  }

  hostConnected(): void {
    const { signal } = (this.listening = new AbortController());
    const options = { signal, capture: true };
    addEventListener('pointerdown', () => (this.usesPointer = true), options);
    addEventListener('keydown', () => (this.usesPointer = false), options);
    // Tab may be on its way to the browser's own controls.
    addEventListener(
      'keyup',
      ({ key }) => (key === 'Enter' || key === ' ' ? this.check() : undefined),
      options,
    );
  }

  hostDisconnected(): void {
    this.listening.abort();
  }

  hostUpdated(): void {
    this.check();
  }

  private check(): void {
    requestAnimationFrame(() => {
      // A page that has only just been loaded has no focus to lose.
      const isInUse = document.hasFocus() && navigator.userActivation?.hasBeenActive !== false;
      if (this.usesPointer || this.host.hidden || !isInUse) return;
      if (!isUsable(focusedElement())) this.heir()?.focus();
    });
  }
}
