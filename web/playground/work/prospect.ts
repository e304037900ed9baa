import { css, html, nothing, type TemplateResult } from 'lit';
import type { Git } from '../../client/index.ts';
import { Place } from '../session/place.ts';
import { commandName } from '../shell/git-command.ts';
import { forecastOf } from '../terminal/foresight-text.ts';
import { counted, shortId, visible, visibleLine } from '../text.ts';
import {
  failureIn,
  failureOf,
  isRemote,
  lineOf,
  type Action,
  type CommitList,
  type Effects,
  type Failure,
  type Outlook,
} from './action.ts';

export const MOST_LISTED = 50;

/** What an action would do, as far as that can be told beforehand. */
export interface Prospect extends Outlook {
  /** Why it would be refused. */
  readonly failure?: Failure;
}

/** Tries an action on a fork of the files. It changes nothing, and never rejects. */
export async function prospectOf(
  git: Git,
  cwd: string,
  action: Action,
  signal?: AbortSignal,
): Promise<Prospect> {
  const { argv, about } = action;
  try {
    if (isRemote(action) && action.preview === undefined)
      return describeRemote(action, await action.outlook?.(new Place(git, cwd), signal));
    if (action.preview) return describe(await action.preview(git.repo(cwd).preview, { signal }), about);
    // The editor `:` takes each text as git has prepared it.
    const preview = await git.preview(argv, { cwd, signal, env: { GIT_EDITOR: ':' } });
    const isRefused = preview.outcome.exitCode !== 0 && preview.index.length === 0 && !preview.head;
    return isRefused ? refused(failureIn(preview.outcome)) : describe(preview, about);
  } catch (error) {
    return refused(failureOf(error));
  }
}

export function losesWork({ effects, atStake }: Prospect): boolean {
  if (atStake?.some(({ commits }) => commits.length > 0)) return true;
  return effects !== undefined && effects.lost.length + effects.unreachable.length > 0;
}

function describeRemote({ argv, about }: Action, outlook: Outlook | undefined): Prospect {
  const isFinal = commandName(argv) === 'push' && outlook?.signal === 'caution';
  const text = [outlook?.text, about, isFinal && 'A push to a server cannot be undone.'];
  return { signal: 'clear', ...outlook, text: text.filter(Boolean).join(' ') || 'Reaches a server.' };
}

function describe(effects: Effects, about: string | undefined): Prospect {
  const forecast = forecastOf({ ...effects, outcome: { exitCode: 0, stdout: '', stderr: '' } });
  const text = [about, forecast?.text].filter(Boolean).join(' ') || 'Changes no file, commit or branch.';
  return { signal: forecast?.signal ?? 'clear', text, effects };
}

function refused(failure: Failure): Prospect {
  return { signal: 'stop', text: refusalText(failure), failure };
}

/** The first line of a failure. If that introduces a list, its first item is added. */
export function refusalText({ message, paths }: Failure): string {
  const [first = '', second = ''] = message.split('\n');
  const others = paths.length > 1 ? ` and ${counted(paths.length - 1, 'other')}` : '';
  const items = first.endsWith(':') ? ` ${paths[0] ?? second.trim()}${others}` : '';
  return `Would be refused: ${first}${items}`;
}

export const prospectStyles = css`
  .line {
    padding: 7px 10px;
    border-radius: 6px;
    background: var(--wash);
  }
  .effects {
    display: grid;
    gap: 10px;
    max-height: 40vh;
    overflow: auto;
    font-size: 13.5px;
  }
  .effects li {
    display: flex;
    gap: 10px;
    justify-content: space-between;
  }
  .effects .soft {
    flex: none;
  }
`;

/** A list under a caption, cut short if it is long. Each row is a name and a remark. */
export function listing<T>(
  title: string,
  items: readonly T[],
  row: (item: T) => string[],
  total = items.length,
): unknown {
  if (items.length === 0) return nothing;
  const rows = items.slice(0, MOST_LISTED).map(row);
  const left = total - rows.length;
  return html`<div>
    <h3 class="caption">${title}</h3>
    <ul>
      ${rows.map(([name = '', remark]) => html`<li><span>${visibleLine(name)}</span><span class="soft">${remark}</span></li>`)}
      ${left > 0 ? html`<li class="soft">and ${counted(left, 'other')}</li>` : nothing}
    </ul>
  </div>`;
}

/** The whole preview, for a dialog with `prospectStyles`. */
export function prospectView(
  action: Action,
  { text, effects, crossing, atStake = [], failure }: Prospect,
): TemplateResult {
  const commits = (title: string, areReplaced: boolean): unknown => {
    const some = effects?.unreachable.filter(({ replacedBy }) => (replacedBy !== undefined) === areReplaced);
    return listing(title, some ?? [], (it) => [it.subject, shortId(it.oid)]);
  };
  const listed = ({ title, commits, total }: CommitList): unknown =>
    listing(title, commits, (it) => [it.subject, shortId(it.oid)], total);
  const lists = [
    listing('In the way', failure?.paths ?? [], (path) => [path]),
    listing('Uncommitted work that would go', effects?.lost ?? [], ({ path, kind }) => [path, kind]),
    ...atStake.map(listed),
    crossing ? listed(crossing) : nothing,
    commits('Commits left on no branch', false),
    commits('Commits replaced by new ones', true),
    listing('Files', effects?.files ?? [], ({ path, change }) => [path, change]),
  ].filter((list) => list !== nothing);
  return html`
    <code class="line">${visibleLine(lineOf(action))}</code>
    <p>${visible(text)}</p>
    ${lists.length > 0 ? html`<div class="effects" role="group" aria-label="Effects" tabindex="0">${lists}</div>` : nothing}
    ${effects ? html`<p class="soft">Undo takes this back, until you next push to a server.</p>` : nothing}
  `;
}
