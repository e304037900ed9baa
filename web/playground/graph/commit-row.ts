import { html, nothing, type TemplateResult } from 'lit';
import type { Head } from '../../client/index.ts';
import { styleMap } from 'lit/directives/style-map.js';
import { classMap } from 'lit/directives/class-map.js';
import { icon } from '../design/icons.ts';
import {
  Keeper,
  standInFor,
  type Commit,
  type History,
  type Label,
  type StandIn,
} from '../session/history.ts';
import { shortId, visibleLine } from '../text.ts';
import type { Diagram } from './tracks.ts';

const MOST_LABELS = 3;
export const KIND_NAMES = { branch: 'branch', remote: 'remote branch', tag: 'tag' };

/** Something more to say of a commit: a few words on its row, and a sentence for those who read or listen. */
export interface Remark {
  readonly look: 'ghost' | 'ghost detached' | 'caution' | 'plain';
  /** Empty if the picture has no room for it, or shows it otherwise. */
  readonly text: string;
  /** A word to stand in place of the commit's id. */
  readonly aside?: string;
  readonly sentence: string;
}

/** What one row of the graph shows. */
export interface Row {
  readonly commit: Commit;
  readonly keeper: number;
  /** The branch that HEAD is on comes first. */
  readonly labels: readonly Label[];
  /** Set if HEAD is here. */
  readonly head: Head | undefined;
  readonly standIn: StandIn | undefined;
  readonly remarks: readonly Remark[];
  /** The `data-label` of each label that a preview takes away from here. */
  readonly leaving: readonly string[];
}

export function rowAt(row: number, history: History, head: Head | undefined): Row {
  const commit = history.commits.list[row] as Commit;
  const isCurrent = ({ kind, name }: Label): number => Number(kind === 'branch' && name === head?.branch);
  const standIn = standInFor(history, row);
  return {
    commit,
    keeper: history.keepers[row] ?? Keeper.ref,
    labels: history.labels
      .filter(({ oid }) => oid === commit.oid)
      .sort((a, b) => isCurrent(b) - isCurrent(a)),
    head: head?.oid === commit.oid ? head : undefined,
    standIn,
    remarks: standIn ? [remarkOn(standIn, history)] : [],
    leaving: [],
  };
}

function remarkOn({ kind, row }: StandIn, { commits }: History): Remark {
  const id = shortId(commits.list[row]?.oid ?? '');
  if (kind === 'successor')
    return { look: 'plain', text: `replaced by ${id}`, sentence: `replaced by ${id}` };
  return {
    look: 'plain',
    text: `copy of ${id}`,
    sentence: `a copy of ${id}, from a rebase that was taken back`,
  };
}

/** Whether only the reflog reaches the commit, and no other has its work. */
export function isLeftBehind({ keeper, standIn }: Row): boolean {
  return keeper === Keeper.reflog && standIn === undefined;
}

export function classesOf({ commit, keeper, head, standIn }: Row): Record<string, boolean> {
  return {
    head: head !== undefined,
    detached: head !== undefined && head.ref === undefined,
    lost: keeper === Keeper.reflog && !commit.isGhost,
    replaced: keeper === Keeper.reflog && standIn !== undefined,
    stranded: keeper === Keeper.head,
    ghost: commit.isGhost === true,
  };
}

/** All that the picture says of a commit, in words. Where ids mean nothing, commits go by their subjects. */
export function describeRow(row: Row, { commits }: History, hasIds = true): string {
  const { commit, keeper, labels, head, remarks } = row;
  const parents = commit.parents
    .flatMap((at) => commits.list[at] ?? [])
    .map(({ oid, subject, isGhost }) => (hasIds && !isGhost ? shortId(oid) : `“${subject}”`));
  const facts = [
    hasIds && !commit.isGhost ? `${commit.subject} ${shortId(commit.oid)}` : commit.subject,
    head && (head.branch ? `HEAD is here, on ${head.branch}` : 'HEAD is here, detached'),
    ...labels.map(({ kind, name }) => `${KIND_NAMES[kind]} ${name}`),
    isLeftBehind(row) && 'lost: only the reflog reaches it',
    keeper === Keeper.head && 'on no branch',
    ...remarks.map(({ sentence }) => sentence),
    parents.length === 0 ? 'no parent' : `child of ${parents.join(' and ')}`,
  ];
  return visibleLine(facts.filter(Boolean).join('; '));
}

/** The dot on the track. */
export function stopOf(row: Row, at: number, diagram: Diagram): TemplateResult {
  const style = {
    transform: `translate(${diagram.xOf(at)}px, ${diagram.yOf(at)}px)`,
    '--line': diagram.colourOf(at),
  };
  return html`<span class=${classMap({ stop: true, ...classesOf(row) })} style=${styleMap(style)}></span>`;
}

/** The subject, and the id or what stands in its place. */
export function summaryOf({ commit, remarks }: Row, hasIds = true): TemplateResult {
  const aside = remarks.find((remark) => remark.aside)?.aside ?? (hasIds ? shortId(commit.oid) : '');
  return html`<span class="summary">
    <span class="clip grow">${visibleLine(commit.subject)}</span>
    <code class="soft">${aside}</code>
  </span>`;
}

/** The name boards of a row. Each has a `data-label` by which it is known when it turns up on another row. */
export function labelsOf({ labels, head, remarks, leaving }: Row): TemplateResult | typeof nothing {
  const fate = (label: string): string => (leaving.includes(label) ? 'leaving' : '');
  const boards = labels
    .slice(0, MOST_LABELS)
    .map(
      ({ kind, name }) => html`
        <span
          class="label ${kind} ${fate(`${kind} ${name}`)}"
          data-label="${kind} ${name}"
          title=${visibleLine(name)}
        >
          ${kind === 'branch' ? nothing : icon(kind)}<span class="clip">${visibleLine(name)}</span>
        </span>
      `,
    );
  if (labels.length > MOST_LABELS)
    boards.push(html`<span class="label more">+${labels.length - MOST_LABELS}</span>`);
  if (head) {
    const [classes, text] = head.ref ? ['', 'HEAD'] : ['detached', 'HEAD detached'];
    const arrow = html`<span class="label head ${classes} ${fate('HEAD')}" data-label="HEAD"
      >${icon('engine')}${text}</span
    >`;
    boards.splice(head.ref ? 1 : 0, 0, arrow);
  }
  for (const { look, text } of remarks.filter((remark) => remark.text !== ''))
    boards.push(
      html`<span class="label remark ${look}"><span class="clip">${visibleLine(text)}</span></span>`,
    );
  return boards.length > 0 ? html`<span class="labels">${boards}</span>` : nothing;
}
