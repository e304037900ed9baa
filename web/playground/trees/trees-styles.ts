import { css } from 'lit';

export const treesStyles = css`
  :host {
    --cell: 104px;
    font-size: 13.5px;
  }
  .bar label {
    display: flex;
    gap: 4px;
    align-items: center;
    white-space: nowrap;
  }
  .bar {
    flex-wrap: nowrap;
    font-size: 13px;
  }
  .table {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .row {
    position: absolute;
    inset: 0 0 auto;
    display: grid;
    grid-template-columns: minmax(0, 1fr) repeat(3, var(--cell));
    column-gap: 16px;
    align-items: center;
    padding: 0 12px;
  }
  .row.heading {
    position: static;
    flex: none;
    height: 30px;
    overflow: hidden;
  }
  .heading,
  .scroller {
    scrollbar-gutter: stable;
  }
  .heading > :not(:first-child) {
    text-align: center;
    white-space: nowrap;
  }
  .row.refused {
    background: var(--stop-wash);
  }
  .name {
    display: flex;
    gap: 0 8px;
    align-items: center;
    min-width: 0;
  }
  .name button {
    min-height: 24px;
  }
  .name button:hover {
    text-decoration: underline;
  }
  .fate {
    flex: none;
    color: var(--link);
    font-size: 12px;
    font-weight: 700;
  }
  .refused .fate {
    color: var(--stop);
  }
  /* Wagons that hold the same content are coupled. */
  .wagon {
    position: relative;
    border: 1.5px solid var(--tone, var(--rule));
    border-radius: 5px;
    background: var(--fill, var(--wash));
    color: var(--tone, var(--soft));
    font: 600 12px/21px var(--mono);
    text-align: center;
    white-space: nowrap;
  }
  .wagon.coupled::before {
    content: '';
    position: absolute;
    top: 7px;
    right: calc(100% + 4px);
    width: 10px;
    height: 7px;
    border-block: 2px solid var(--soft);
    opacity: 0.6;
  }
  .wagon.absent {
    --fill: transparent;
    border-style: dashed;
  }
  .wagon.staged {
    --tone: var(--clear);
    --fill: var(--clear-wash);
  }
  .wagon.unstaged {
    --tone: var(--caution);
    --fill: var(--caution-wash);
  }
  .wagon.conflicted {
    --tone: var(--stop);
    --fill: var(--stop-wash);
  }
  .wagon.fresh {
    border-color: var(--tone, var(--link));
    color: var(--tone, var(--link));
    background: var(--fill, var(--link-wash));
  }
  .wagon.fresh::after {
    content: '';
    position: absolute;
    inset: -5px -5px auto auto;
    width: 7px;
    height: 7px;
    border: 2px solid var(--paper);
    border-radius: 50%;
    background: var(--link);
  }
  .directory {
    position: absolute;
    inset: 0 0 auto;
    display: flex;
    gap: 6px;
    align-items: center;
  }
  @container (width < 620px) {
    :host > * {
      --cell: 78px;
    }
  }
  @container (width < 460px) {
    :host > * {
      --cell: 58px;
    }
    .row {
      column-gap: 12px;
      padding-inline: 8px;
    }
    .heading {
      font-size: 10px;
      letter-spacing: 0;
    }
    .name {
      flex-direction: column;
      align-items: stretch;
      font-size: 12.5px;
    }
    .fate {
      margin-top: -7px;
      font-size: 10.5px;
      line-height: 1.2;
    }
    .wagon {
      font-size: 10px;
      letter-spacing: -0.04em;
    }
    .wagon.coupled::before {
      width: 7px;
    }
  }
`;
