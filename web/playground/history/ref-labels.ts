import { css, html, nothing, type TemplateResult } from 'lit';
import type { Head } from '../../client/index.ts';
import { icon } from '../design/icons.ts';
import type { Label } from '../session/history.ts';
import { visibleLine } from '../text.ts';

const KIND_NAMES = { branch: 'branch', remote: 'remote branch', tag: 'tag' };

export const labelStyles = css`
  .labels {
    display: flex;
    gap: 4px;
    min-width: 0;
    font: 700 11.5px/16px var(--mono);
  }
  .label {
    display: flex;
    gap: 4px;
    align-items: center;
    min-width: 34px;
    max-width: 220px;
    padding: 0 6px;
    border: 1.5px solid var(--line, var(--line-0));
    border-radius: 4px;
    background: var(--paper);
    color: var(--line, var(--line-0));
  }
  .label .icon {
    width: 12px;
    height: 12px;
  }
  .label.branch,
  .label.current {
    background: var(--line, var(--line-0));
    color: var(--paper);
  }
  .label.tag,
  .label.more {
    --line: var(--soft);
    border-radius: 10px;
  }
  .label.more {
    flex: none;
  }
  .label.current {
    --line: var(--clear);
  }
  .label.current .icon {
    fill: currentColor;
  }
  .label.detached {
    --line: var(--caution);
  }
`;

/** The refs at each commit, and HEAD. */
export class RefLabels {
  private readonly byCommit = new Map<string, Label[]>();

  constructor(
    labels: readonly Label[],
    readonly head: Head,
  ) {
    for (const label of labels) {
      const here = this.byCommit.get(label.oid) ?? [];
      if (this.isCurrent(label)) here.unshift(label);
      else here.push(label);
      this.byCommit.set(label.oid, here);
    }
  }

  /** The current branch comes first. */
  at(oid: string): readonly Label[] {
    return this.byCommit.get(oid) ?? [];
  }

  isDetachedAt(oid: string): boolean {
    return this.head.oid === oid && this.head.ref === undefined;
  }

  /** For a screen reader. */
  describe(oid: string): string[] {
    const names = this.at(oid).map(
      (it) => `${this.isCurrent(it) ? 'current ' : ''}${KIND_NAMES[it.kind]} ${it.name}`,
    );
    return this.isDetachedAt(oid) ? ['detached HEAD', ...names] : names;
  }

  boards(oid: string, most: number): TemplateResult | typeof nothing {
    const labels = this.at(oid);
    const boards = labels.slice(0, most).map((label) => this.board(label));
    const rest = labels.slice(most).map(({ name }) => visibleLine(name));
    if (rest.length > 0)
      boards.push(html`<span class="label more" title=${rest.join(', ')}>+${rest.length}</span>`);
    if (this.isDetachedAt(oid))
      boards.unshift(
        html`<span class="label current detached" title="Detached HEAD">${icon('engine')}HEAD</span>`,
      );
    return boards.length > 0 ? html`<span class="labels">${boards}</span>` : nothing;
  }

  private board(label: Label): TemplateResult {
    const name = visibleLine(label.name);
    const text = html`<span class="clip">${name}</span>`;
    if (this.isCurrent(label))
      return html`<span class="label current" title="${name}, the current branch"
        >${icon('engine')}${text}</span
      >`;
    const sign = label.kind === 'branch' ? nothing : icon(label.kind);
    return html`<span class="label ${label.kind}" title=${name}>${sign}${text}</span>`;
  }

  private isCurrent({ kind, name }: Label): boolean {
    return kind === 'branch' && name === this.head.branch;
  }
}
