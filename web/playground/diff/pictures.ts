import {
  css,
  html,
  LitElement,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import { define } from '../design/define.ts';

const TYPES = new Map([
  ['avif', 'image/avif'],
  ['bmp', 'image/bmp'],
  ['gif', 'image/gif'],
  ['ico', 'image/x-icon'],
  ['jpeg', 'image/jpeg'],
  ['jpg', 'image/jpeg'],
  ['png', 'image/png'],
  ['svg', 'image/svg+xml'],
  ['webp', 'image/webp'],
]);

/** The media type of a picture with this name. Undefined for any other file. */
export function pictureType(path: string): string | undefined {
  return TYPES.get(/\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? '');
}

/** A picture from its bytes, with its size in pixels. */
class Picture extends LitElement {
  static override styles = css`
    :host {
      display: grid;
      gap: 6px;
      justify-items: center;
      color: var(--soft);
      font-size: 13px;
    }
    img {
      min-width: 16px;
      max-width: 100%;
      max-height: 50vh;
      background: repeating-conic-gradient(#c9c9c9 0 25%, #f4f4f4 0 50%) 0 0 / 16px 16px;
      box-shadow: 0 0 0 1px var(--rule);
    }
  `;
  static override properties: PropertyDeclarations = {
    bytes: { attribute: false },
    type: {},
    label: {},
    url: { state: true },
    caption: { state: true },
  };
  declare bytes: Uint8Array<ArrayBuffer>;
  declare type: string;
  declare label: string;
  declare private url: string | undefined;
  declare private caption: string;

  override willUpdate(changed: PropertyValues): void {
    if (!changed.has('bytes')) return;
    const { bytes } = this;
    this.url = undefined;
    this.caption = '';
    // An `img` runs no script. If it is opened in a tab of its own, a `blob:` URL would have the app's origin, and
    // with it the app's storage. A `data:` URL has none.
    const reader = new FileReader();
    reader.onload = () => {
      if (bytes === this.bytes) this.url = reader.result as string;
    };
    reader.readAsDataURL(new Blob([bytes], { type: this.type }));
  }

  override render(): TemplateResult {
    const measure = ({ target }: Event): void => {
      const { naturalWidth, naturalHeight } = target as HTMLImageElement;
      this.caption = `${naturalWidth} × ${naturalHeight} pixels`;
    };
    const giveUp = (): void => {
      this.url = undefined;
      this.caption = 'This picture cannot be drawn.';
    };
    const image =
      this.url && html`<img src=${this.url} alt=${this.label} @load=${measure} @error=${giveUp} />`;
    return html`${image}<span>${this.caption}</span>`;
  }
}

define('switchyard-picture', Picture);
