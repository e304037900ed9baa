import { css } from 'lit';

export const changesStyles = css`
  .layout {
    display: grid;
    flex: 1;
    grid-template-areas: 'lists splitter detail' 'commit splitter detail';
    grid-template-rows: minmax(84px, 1fr) auto;
    grid-template-columns: max(var(--changes-size, min(27%, 340px)), 224px) 1px minmax(0, 1fr);
    min-height: 0;
    overflow: auto;
  }
  .lists {
    display: flex;
    flex-direction: column;
    grid-area: lists;
    overflow: hidden auto;
  }
  .heading {
    display: flex;
    flex: none;
    gap: 4px;
    align-items: center;
    height: 36px;
    padding: 0 8px 0 12px;
  }
  * + .heading {
    border-top: 1px solid var(--rule);
  }
  .heading .button {
    min-height: 24px;
    padding: 0 8px;
    font-size: 12.5px;
  }
  .heading .sign {
    padding: 0 4px;
  }
  .count {
    margin-left: 4px;
    color: var(--ink);
    letter-spacing: 0;
  }
  .conflicts .caption,
  .conflicts .count {
    color: var(--stop);
  }
  switchyard-file-list {
    flex: 1000 1 0;
    min-height: calc(min(var(--rows), 2.5) * var(--row-height));
    max-height: calc(var(--rows) * var(--row-height) + 6px);
  }
  .stashes {
    flex: none;
    max-height: 126px;
    overflow: hidden auto;
  }
  .stashes button {
    display: flex;
    gap: 8px;
    align-items: center;
    width: 100%;
    height: 28px;
    padding: 0 12px;
    outline-offset: -2px;
    font-size: 13.5px;
  }
  .stashes small {
    flex: none;
    font-size: 12px;
  }
  .stashes button:hover {
    background: var(--wash);
  }
  .stashes [aria-current='true'] {
    background: var(--link-wash);
  }
  switchyard-commit-box {
    grid-area: commit;
    border-top: 1px solid var(--rule);
  }
  .detail {
    display: flex;
    flex-direction: column;
    grid-area: detail;
    min-height: 0;
  }
  switchyard-splitter {
    grid-area: splitter;
  }
  .detail > :not(.empty) {
    flex: 1;
  }
  .empty b {
    display: block;
    color: var(--ink);
    font-size: 16px;
  }
  .file-buttons {
    display: flex;
    gap: 6px;
  }
  .file-buttons .sign {
    padding-inline: 6px;
  }
  @container (width < 800px) {
    .layout {
      --message-height: 34px;
    }
  }
  @container (width < 540px) {
    .layout {
      display: flex;
      flex-direction: column;
    }
    .lists {
      flex: 0 1 auto;
      min-height: 64px;
    }
    switchyard-commit-box {
      flex: none;
      order: 1;
    }
    switchyard-file-list {
      flex: none;
      height: calc(min(var(--rows), 3.5) * var(--row-height));
    }
    .detail {
      flex: 1 0 290px;
      border-top: 1px solid var(--rule);
    }
    .conflicted .detail {
      flex-basis: calc(100% - 96px);
    }
    .detail:has(> .empty) {
      flex-basis: auto;
    }
    switchyard-splitter,
    .conflicted :is(.unused, .stashing, .stashes, switchyard-commit-box) {
      display: none;
    }
  }
`;
