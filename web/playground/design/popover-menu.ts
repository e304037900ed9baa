import { css } from 'lit';

/** The least room between a menu and the edge of the window. */
const GAP = 8;

/** For an element that holds a `popover` of buttons, each with a label and a git line. */
export const menuStyles = css`
  :host {
    display: contents;
  }
  [popover] {
    inset: auto;
    min-width: 200px;
    max-width: min(360px, 100vw - ${2 * GAP}px);
    max-height: calc(100vh - ${2 * GAP}px);
    margin: 0;
    padding: 5px;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--raised);
    color: inherit;
    box-shadow: 0 10px 30px #0004;
  }
  button {
    display: grid;
    width: 100%;
    padding: 4px 9px;
    border-radius: 6px;
    outline-offset: -2px;
    font-size: 13.5px;
    font-weight: 600;
  }
  button:hover,
  button:focus {
    background: var(--link-wash);
  }
  button code {
    color: var(--soft);
    font-size: 11.5px;
  }
  hr {
    margin: 4px 0;
    border: 0;
    border-top: 1px solid var(--rule);
  }
`;

/** Shows a menu as near to a point as the window allows, with the focus on its first button. */
export function showMenuAt(menu: HTMLElement, { x, y }: { readonly x: number; readonly y: number }): void {
  menu.showPopover();
  menu.style.left = `${Math.max(Math.min(x, innerWidth - menu.offsetWidth - GAP), GAP)}px`;
  menu.style.top = `${Math.max(Math.min(y, innerHeight - menu.offsetHeight - GAP), GAP)}px`;
  menu.querySelector('button')?.focus();
}
