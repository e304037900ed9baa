import { css, html, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { whereabouts, type Sentence, type Whereabouts } from '../session/whereabouts.ts';
import { visible, visibleLine } from '../text.ts';
import { Panel, panelStyles } from './panel.ts';

const styles = css`
  .status {
    display: flex;
    flex-wrap: wrap;
    gap: 6px 16px;
    align-items: center;
    min-height: 84px;
    padding: 8px 14px;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
    transition: background 0.3s;
  }
  .status.caution {
    border-color: var(--caution-lamp);
    background: var(--caution-wash);
  }
  .status.stop {
    border-color: var(--stop);
    background: var(--stop-wash);
  }
  .message {
    display: flex;
    flex: 1 1 440px;
    gap: 14px;
    align-items: center;
    min-width: 0;
    overflow-wrap: anywhere;
  }
  .signal {
    display: grid;
    flex: none;
    gap: 4px;
    padding: 6px;
    border-radius: 14px;
    background: #0e1a18;
    box-shadow: 0 0 0 1.5px #3b524e;
  }
  .signal i {
    width: 13px;
    height: 13px;
    border-radius: 50%;
    background: var(--lamp, #2b3c39);
    box-shadow: 0 0 8px var(--lamp, transparent);
    transition: background 0.3s;
  }
  .stop i:nth-child(1) {
    --lamp: #ff5f4d;
  }
  .caution i:nth-child(2) {
    --lamp: var(--caution-lamp);
  }
  .clear i:nth-child(3) {
    --lamp: #3fe08f;
  }
  .headline {
    font-size: 18px;
    font-weight: 700;
    line-height: 1.3;
  }
  .details {
    font-size: 14px;
    line-height: 1.35;
  }
  code {
    font-weight: 700;
  }
  .ways {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
    min-width: 0;
  }
  .ways .button {
    flex-direction: column;
    gap: 0;
    align-items: start;
    max-width: 100%;
    padding: 5px 11px;
  }
  .ways code {
    max-width: 100%;
    color: var(--soft);
    font-weight: 500;
  }
  @container (width < 600px) {
    .status {
      min-height: 0;
      padding: 8px 10px;
    }
    .message {
      gap: 10px;
    }
    .signal {
      gap: 3px;
      padding: 5px;
    }
    .signal i {
      width: 9px;
      height: 9px;
    }
    .headline {
      font-size: 15px;
    }
    .details {
      font-size: 12.5px;
    }
    .ways .button {
      padding: 2px 8px;
      font-size: 12px;
    }
    /* With their lines, three buttons would take two rows. */
    .ways:has(> :nth-child(3)) code {
      display: none;
    }
    .ways:has(> :nth-child(3)) .button {
      padding-block: 6px;
    }
  }
`;

/** Says where HEAD is, under a signal that shows it at a glance. */
class StatusPanel extends Panel {
  static override styles = [panelStyles, styles];

  override render(): TemplateResult {
    const { snapshot, problem } = this.session;
    const { signal, headline, details, ways } = snapshot ? whereabouts(snapshot) : outside(problem);
    return html`
      <div class="status ${signal}">
        <div class="message">
          <div class="signal" aria-hidden="true"><i></i><i></i><i></i></div>
          <div role="status">
            <p class="headline">${words(headline)}</p>
            <p class="details">${details.map((sentence) => html`${words(sentence)} `)}</p>
          </div>
        </div>
        <div class="ways" ?hidden=${ways.length === 0}>
          ${ways.map(({ purpose, line }) => this.commandButton(html`${purpose} <code class="clip">${line}</code>`, line))}
        </div>
      </div>
    `;
  }
}

function outside(problem: string | undefined): Whereabouts {
  if (problem !== undefined) {
    return { signal: 'stop', headline: ['This repository cannot be read.'], details: [[problem]], ways: [] };
  }
  const ways = [{ purpose: 'Start one', line: 'git init' }];
  return { signal: 'caution', headline: ['This directory is in no repository.'], details: [], ways };
}

function words(sentence: Sentence): unknown[] {
  return sentence.map((part) =>
    typeof part === 'string' ? visible(part) : html`<code>${visibleLine(part.name)}</code>`,
  );
}

define('switchyard-status', StatusPanel);
