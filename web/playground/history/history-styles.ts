import { css } from 'lit';

export const historyStyles = css`
  .browser,
  .details {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
  .browser,
  switchyard-rebase,
  switchyard-commit-list,
  switchyard-commit-details,
  switchyard-blame {
    flex: 1;
  }
  /* With no box at all, it could not be scrolled back to its start, and would return where it was. */
  switchyard-commit-list.bare {
    flex: none;
    height: 0;
    visibility: hidden;
  }
  .listing {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 92px;
  }
  .details {
    flex: 0 1 var(--history-size, 60%);
  }
  .details.expanded {
    flex: 1;
  }
  .details > .bar {
    flex-wrap: nowrap;
    gap: 6px;
    background: var(--wash);
  }
  h2 {
    font-size: 14px;
  }
  .details h2 {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-height: 1.25;
    overflow-wrap: anywhere;
  }
  .bar input[type='search'] {
    flex: 1 1 140px;
    max-width: 420px;
    padding: 3px 9px;
    font-size: 13.5px;
  }
  select {
    min-height: 28px;
    padding: 0 4px;
    border: 1px solid var(--rule);
    border-radius: 6px;
    background: var(--raised);
    font-size: 13px;
    font-weight: 600;
  }
  .count {
    font-size: 13px;
  }
  .square {
    padding: 3px 5px;
  }
  .note {
    min-height: 36px;
    padding-block: 3px;
    background: var(--wash);
    font-size: 13px;
  }
  .note p {
    flex-basis: 180px;
  }
  .note.last {
    border-top: 1px solid var(--rule);
    border-bottom: 0;
  }
  @container (width < 560px) {
    .word {
      display: none;
    }
    select {
      max-width: 118px;
      text-overflow: ellipsis;
    }
    .bar input[type='search'] {
      text-overflow: ellipsis;
    }
    .note.last p {
      flex-basis: 100%;
    }
    .tools .count {
      order: 1;
      flex-basis: 100%;
    }
    .tools .count:not(.filtered) {
      display: none;
    }
  }
`;
