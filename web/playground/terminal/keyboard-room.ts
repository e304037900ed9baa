import type { ReactiveController } from 'lit';

/** With less height than this in sight, the terminal cannot share it. A tablet has more. */
const LEAST_TO_SHARE = 560;
/** A browser's own bars come and go too, but take less than this. */
const LEAST_KEYBOARD = 150;

/** While a phone's keyboard is up for the terminal, gives it all of the screen that is left. */
export class KeyboardRoom implements ReactiveController {
  /** The greatest height that has been in sight at the present width. */
  private whole = { width: 0, height: 0 };
  private listening = new AbortController();

  constructor(private readonly panel: HTMLElement) {}

  hostConnected(): void {
    const { signal } = (this.listening = new AbortController());
    for (const type of ['resize', 'scroll']) visualViewport?.addEventListener(type, this.arrange, { signal });
    // When the focus moves within the panel, it is nowhere for a moment.
    for (const type of ['focusin', 'focusout'])
      this.panel.addEventListener(type, () => setTimeout(this.arrange), { signal });
    this.arrange();
  }

  hostDisconnected(): void {
    this.listening.abort();
  }

  private readonly arrange = (): void => {
    const { panel } = this;
    if (visualViewport === null || !matchMedia('(pointer: coarse)').matches) return;
    const { height, offsetTop, scale } = visualViewport;
    const unzoomed = height * scale;
    const known = this.whole.width === innerWidth ? this.whole.height : 0;
    this.whole = { width: innerWidth, height: Math.max(known, unzoomed) };

    const isKeyboardUp = this.whole.height - unzoomed > LEAST_KEYBOARD;
    const fills = isKeyboardUp && unzoomed < LEAST_TO_SHARE && panel.matches(':focus-within');
    // A popover lies above the whole page, whatever that clips or transforms.
    panel.popover = fills ? 'manual' : null;
    panel.style.inset = fills ? `${offsetTop}px 0 auto` : '';
    panel.style.height = fills ? `${height}px` : '';
    if (fills) panel.togglePopover(true);
  };
}
