import { css } from 'lit';

export const editorStyles = css`
  .split {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .files,
  .file {
    display: flex;
    flex-direction: column;
    min-width: 0;
  }
  .files {
    flex: 0 0 var(--files-size, clamp(116px, 26%, 280px));
  }
  .file {
    flex: 1;
  }
  .files > button {
    margin: 6px;
    justify-content: center;
  }
  switchyard-file-tree,
  .code {
    flex: 1;
    min-height: 0;
  }
  .bar {
    gap: 4px;
    padding-inline: 10px;
  }
  .bar b {
    flex-basis: 60px;
    font-size: 13.5px;
  }
  .sides {
    padding: 5px 10px;
    border-bottom: 1px solid var(--rule);
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .way-out {
    padding: 4px 10px;
    border-top: 1px solid var(--rule);
    color: var(--soft);
    font-size: 12.5px;
  }
  .alert {
    margin: 6px;
  }
  .caveat {
    padding: 6px 12px;
    background: var(--caution-wash);
    font-size: 13px;
  }
  switchyard-picture {
    flex: 0 1 auto;
    margin: auto;
    padding: 16px;
    overflow: auto;
  }
  .back {
    display: none;
  }
  /* On a phone, the layout for work shows the list or the file. */
  @container (width < 520px) {
    .roomy .back {
      display: inline-flex;
      padding-inline: 5px;
    }
    .roomy .link,
    .roomy switchyard-splitter,
    .roomy.reading .files,
    .roomy:not(.reading) .file {
      display: none;
    }
    .roomy .files {
      flex: 1;
    }
  }
`;
