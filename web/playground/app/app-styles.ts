import { css } from 'lit';

export const appStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  header {
    display: flex;
    flex: none;
    gap: 6px;
    align-items: center;
    height: 48px;
    padding: 0 12px;
    border-bottom: 2px solid #c79a3a;
    background: #12332e;
    color: #f4efdf;
    color-scheme: dark;
  }
  header a {
    color: inherit;
    text-decoration: none;
  }
  .brand {
    display: flex;
    gap: 6px;
    align-items: center;
    margin-right: 18px;
    font-size: 15px;
    font-weight: 800;
    letter-spacing: 0.14em;
    text-transform: uppercase;
  }
  nav {
    display: flex;
    flex: 1;
    gap: 2px;
    min-width: 0;
  }
  nav a {
    flex: none;
    padding: 5px 12px;
    border-radius: 6px;
    font-weight: 600;
  }
  nav a:first-child {
    flex: initial;
    max-width: 220px;
  }
  nav a:hover,
  header .button:hover {
    background: #ffffff1c;
  }
  nav a[aria-current] {
    background: #f4efdf;
    color: #12332e;
  }
  header .button {
    border-color: #ffffff38;
    background: none;
    color: inherit;
  }
  header .button.update {
    border-color: var(--caution-lamp);
  }
  main {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
  @media (width < 680px) {
    header {
      gap: 4px;
      padding: 0 6px;
    }
    .word {
      display: none;
    }
    .brand {
      margin-right: 0;
    }
    nav a {
      padding-inline: 7px;
      font-size: 13px;
    }
    header .button {
      padding-inline: 6px;
    }
  }
`;
