import type { Cli } from '../../cli.ts';
import { RESET, slotColor } from '../../output/color.ts';

/** The slots of `color.status`, with their usual colours. A branch has the header's unless it is given one. */
const SLOTS = {
  header: 'normal',
  added: 'green',
  changed: 'red',
  untracked: 'red',
  unmerged: 'red',
  nobranch: 'red',
  localBranch: 'green',
  remoteBranch: 'red',
  branch: undefined,
};

export type Slot = keyof typeof SLOTS;

/** Colours the parts of a status, or leaves them as they are. */
export class Palette {
  constructor(
    private readonly cli: Cli,
    private readonly enabled: boolean,
  ) {}

  sequence(slot: Slot): string {
    if (!this.enabled) return '';
    const { config } = this.cli;
    const name = slot === 'added' && !config.has('color.status.added') ? 'updated' : slot;
    const key = ['color.status', 'status.color']
      .map((section) => `${section}.${name}`)
      .find((it) => config.has(it));
    if (key === undefined && slot === 'branch') return this.sequence('header');
    return slotColor(this.cli, key ?? `color.status.${name}`, SLOTS[slot] ?? 'normal');
  }

  paint(slot: Slot, text: string): string {
    const sequence = this.sequence(slot);
    return sequence === '' ? text : sequence + text + RESET;
  }
}
