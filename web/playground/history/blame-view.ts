import { EditorState } from '@codemirror/state';
import { EditorView, gutter, GutterMarker, highlightActiveLine, lineNumbers } from '@codemirror/view';
import {
  css,
  html,
  LitElement,
  nothing,
  render,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import type { BlamedLine } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { basics, languageOf } from '../editor/code-view.ts';
import { MOST_BYTES } from '../editor/contents.ts';
import { unlessMissing } from '../files.ts';
import { resolvePath } from '../paths.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { formatBytes, shortId, visibleLine } from '../text.ts';
import { panelStyles } from '../workbench/panel.ts';
import { briefDate } from './dates.ts';
import { failure, noticeStyles, waiting } from './notices.ts';
import { Reading } from './reading.ts';
import type { ViewState } from './view-state.ts';

const styles = css`
  .code {
    flex: 1;
    min-height: 0;
  }
  .bar {
    border-top: 1px solid var(--rule);
    border-bottom: 0;
    font-size: 13px;
  }
  .bar p {
    flex-basis: 240px;
  }
  .cm-editor .cm-activeLine {
    background: var(--link-wash);
  }
  .cm-editor .cm-gutters {
    padding-left: 0;
  }
  .origins {
    width: clamp(84px, 34cqw, 380px);
    font-family: var(--sans);
    font-size: 12px;
    cursor: default;
  }
  .origin {
    display: flex;
    gap: 8px;
    height: 100%;
    padding: 0 8px;
    border-left: 4px solid color-mix(in srgb, var(--link) var(--recency), var(--wash));
    line-height: 20px;
    white-space: nowrap;
  }
  .origin.first {
    box-shadow: inset 0 1px var(--rule);
  }
  .origin .grow {
    color: var(--ink);
  }
  .who {
    max-width: 30%;
  }
  @container (width < 700px) {
    .who {
      display: none;
    }
  }
  @container (width < 480px) {
    .origin .grow {
      display: none;
    }
    .origins {
      width: 96px;
    }
  }
`;

/** A version of a file. */
interface BlameTarget {
  readonly path: string;
  /** Undefined for the work tree's. */
  readonly revision: string | undefined;
}

type Blamed =
  { readonly lines: readonly BlamedLine[]; readonly state: EditorState } | { readonly notice: string };

/** What stands beside a line. Only the first of a run of lines from one commit has words. */
class Origin extends GutterMarker {
  constructor(
    private readonly line: BlamedLine,
    private readonly isFirst: boolean,
    private readonly recency: number,
  ) {
    super();
  }

  override eq(other: Origin): boolean {
    return other.line === this.line;
  }

  override toDOM(): HTMLElement {
    const { commit } = this.line;
    const element = Object.assign(document.createElement('div'), { className: 'origin' });
    element.classList.toggle('first', this.isFirst);
    element.style.setProperty('--recency', `${Math.round(10 + 90 * this.recency)}%`);
    element.title = describe(this.line);
    const words = commit
      ? html`<span class="clip grow">${visibleLine(commit.subject)}</span>
          <span class="clip who">${visibleLine(commit.author.name)}</span> ${briefDate(commit.author)}`
      : 'Not committed';
    if (this.isFirst) render(words, element);
    return element;
  }
}

function describe({ commit }: BlamedLine): string {
  if (commit === undefined) return 'Not committed yet';
  const { oid, subject, author } = commit;
  return visibleLine(`${subject} (${shortId(oid)}), by ${author.name}, ${briefDate(author)}`);
}

/** A file with the commit that last changed each line. The bar below tells of the cursor's line, also to a screen reader. */
class BlameView extends LitElement {
  static override styles = [panelStyles, noticeStyles, styles];
  static override properties: PropertyDeclarations = {
    target: { attribute: false },
    snapshot: { attribute: false },
    cursorLine: { state: true },
  };
  declare state: ViewState;
  declare target: BlameTarget;
  /** With each new one, the work tree's file is blamed again. */
  declare snapshot: Snapshot;
  declare private cursorLine: number | undefined;

  private readonly blamed = new Reading<Blamed>(this);
  private view: EditorView | undefined;
  private shown: Blamed | undefined;

  private snapshots = 0;

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('snapshot')) this.snapshots++;
    const { target } = this;
    const key = JSON.stringify([target.path, target.revision ?? this.snapshots]);
    this.blamed.request(key, (signal) => this.read(target, signal));
    if (this.blamed.value !== this.shown) this.cursorLine = 1;
  }

  override updated(): void {
    const { value } = this.blamed;
    if (value === this.shown) return;
    this.shown = value;
    if (value === undefined || 'notice' in value) return;
    const parent = this.renderRoot.querySelector('.code') as HTMLElement;
    this.view ??= new EditorView({ parent, root: this.renderRoot as ShadowRoot });
    this.view.setState(value.state);
  }

  override render(): TemplateResult {
    const { value, problem, retry } = this.blamed;
    const line = value && 'lines' in value ? value.lines[(this.cursorLine ?? 1) - 1] : undefined;
    return html`
      ${problem ? failure(problem, retry) : nothing}
      ${value || problem ? nothing : waiting('Tracing each line back…')}
      ${value && 'notice' in value ? html`<p class="empty">${value.notice}</p>` : nothing}
      <div class="code" ?hidden=${line === undefined}></div>
      ${line ? this.lineBar(line) : nothing}
    `;
  }

  private lineBar(line: BlamedLine): TemplateResult {
    const oid = line.commit?.oid ?? '';
    return html`
      <div class="bar">
        <p class="grow clip" role="status"><b>Line ${this.cursorLine}:</b> ${describe(line)}</p>
        <button class="button" ?disabled=${!oid} @click=${() => this.state.showCommit(oid)}>
          Show commit
        </button>
        <button class="button" ?disabled=${!oid} @click=${() => this.state.blameBefore(oid, line.path)}>
          Blame before it
        </button>
      </div>
    `;
  }

  private async read({ path, revision }: BlameTarget, signal: AbortSignal): Promise<Blamed> {
    const { repo, session } = this.state.work;
    const bytes = revision
      ? (await repo.file.read({ path, revision, signal }))?.bytes
      : await unlessMissing(session.git.fs.promises.readFile(resolvePath(repo.dir, path)));
    if (bytes === undefined) return { notice: 'The file is not in this version.' };
    if (bytes.length === 0) return { notice: 'The file is empty.' };
    if (bytes.subarray(0, 8000).includes(0)) return { notice: 'A binary file has no lines to blame.' };
    if (bytes.length > MOST_BYTES)
      return { notice: `At ${formatBytes(bytes.length)}, this file is too large to blame here.` };
    const [{ lines }, language] = await Promise.all([
      repo.file.blame({ path, revision, signal }),
      languageOf(path).catch(() => []),
    ]);
    const doc = lines.map(({ text }) => text.replace(/\r?\n$/, '')).join('\n');
    const following = EditorView.updateListener.of(({ state }) => {
      this.cursorLine = state.doc.lineAt(state.selection.main.head).number;
    });
    const extensions = [
      basics(`Blame of ${visibleLine(path)}`),
      // A lone carriage return is no line break to git.
      EditorState.lineSeparator.of('\n'),
      EditorState.readOnly.of(true),
      originsGutter(lines),
      lineNumbers(),
      highlightActiveLine(),
      language,
      following,
    ];
    return { lines, state: EditorState.create({ doc, extensions }) };
  }
}

/** The newer a line's commit is among the file's, the stronger the stripe beside it. */
function originsGutter(lines: readonly BlamedLine[]): ReturnType<typeof gutter> {
  const timeOf = ({ commit }: BlamedLine): number => commit?.author.time ?? Number.MAX_SAFE_INTEGER;
  const times = [...new Set(lines.map(timeOf))].sort((a, b) => a - b);
  const recency = new Map(times.map((time, rank) => [time, (rank + 1) / times.length]));
  return gutter({
    class: 'origins',
    lineMarker(view, { from }) {
      const at = view.state.doc.lineAt(from).number - 1;
      const line = lines[at];
      if (line === undefined) return null;
      const isFirst = at === 0 || lines[at - 1]?.commit?.oid !== line.commit?.oid;
      return new Origin(line, isFirst, recency.get(timeOf(line)) ?? 0);
    },
    domEventHandlers: {
      click(view, { from }) {
        view.dispatch({ selection: { anchor: from } });
        view.focus();
        return true;
      },
    },
  });
}

define('switchyard-blame', BlameView);
