import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import type { DiffOptions, StashEntry } from '../../client/index.ts';
import { define } from '../design/define.ts';
import '../diff/file-diff.ts';
import { ROW_HEIGHT, type ListedFile } from '../diff/file-list.ts';
import { problemOf } from '../problem.ts';
import { visible, visibleLine } from '../text.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { stashActions } from './stash-actions.ts';

const MOST_ROWS = 5.5;

const styles = css`
  .about {
    flex-basis: 160px;
    font-size: 13.5px;
  }
  switchyard-file-list {
    flex: none;
    box-shadow: 0 1px var(--rule);
  }
  switchyard-diff {
    flex: 1;
  }
  @container (width < 480px) {
    .about {
      flex-basis: 100%;
    }
  }
`;

type StashedFile = ListedFile & { readonly sides: DiffOptions };

/** One stash entry: its files, their changes, and what can be done with it. */
class StashView extends WorkPanel {
  static override styles = [panelStyles, styles];
  static override properties: PropertyDeclarations = {
    entry: { attribute: false },
    files: { state: true },
    file: { state: true },
    problem: { state: true },
  };
  declare entry: StashEntry;
  declare private files: StashedFile[] | undefined;
  declare private file: StashedFile | undefined;
  declare private problem: string | undefined;
  private listed: string | undefined;

  override willUpdate(): void {
    const { commit } = this.entry;
    if (commit === this.listed) return;
    this.listed = commit;
    this.files = undefined;
    this.file = undefined;
    this.problem = undefined;
    this.list(commit).catch((error: unknown) => commit === this.listed && (this.problem = problemOf(error)));
  }

  override render(): TemplateResult {
    const { entry, files = [], file, work } = this;
    const { apply, pop, drop } = stashActions(entry);
    const date = new Date(entry.committer.time * 1000).toLocaleString(undefined, {
      dateStyle: 'medium',
      timeStyle: 'short',
    });
    return html`
      <div class="bar">
        <p class="about grow clip"><b>${visibleLine(entry.message)}</b> <span class="soft">${date}</span></p>
        ${work.button(pop, { class: 'button primary' })} ${work.button(apply)}
        ${work.button(drop, { class: 'button danger' })}
      </div>
      ${this.problem ? html`<p class="alert" role="alert">${visible(this.problem)}</p>` : nothing}
      <switchyard-file-list
        label="Stashed files"
        style="height: ${Math.min(files.length, MOST_ROWS) * ROW_HEIGHT}px"
        ?hidden=${files.length === 0}
        .files=${files}
        .selected=${file?.path}
        @choose=${({ detail }: CustomEvent<StashedFile>) => (this.file = detail)}
      ></switchyard-file-list>
      <switchyard-diff
        .comparison=${file && { git: this.session.git, top: work.repo.dir, sides: file.sides }}
        .file=${file}
      ></switchyard-diff>
    `;
  }

  /** A stash keeps its untracked files in a third parent, which has no parent itself. */
  private async list(stash: string): Promise<void> {
    const { repo } = this.work;
    const filesOf = async (commit: string): Promise<StashedFile[]> =>
      (await repo.diff({ commit, hunks: false })).files.map((file) => ({ ...file, sides: { commit } }));
    const [, , untracked] = (await repo.object.readCommit({ revision: stash })).parents;
    const files = [...(await filesOf(stash)), ...(untracked ? await filesOf(untracked) : [])];
    if (stash !== this.listed) return;
    this.files = files;
    this.file = files[0];
  }
}

define('switchyard-stash', StashView);
