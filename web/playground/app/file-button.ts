import { html, type TemplateResult } from 'lit';

/** A button that asks for a file with some ending, or for a whole folder. */
export function fileButton(
  label: string,
  wanted: `.${string}` | 'folder',
  use: (files: [File, ...File[]]) => unknown,
): TemplateResult {
  const choose = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const [first, ...others] = input.files ?? [];
    // The same file may be chosen again, once it has been mended.
    input.value = '';
    if (first) use([first, ...others]);
  };
  const isFolder = wanted === 'folder';
  return html`
    <label class="button" style="position: relative">
      ${label}
      <input
        class="unseen"
        type="file"
        accept=${isFolder ? '' : wanted}
        ?webkitdirectory=${isFolder}
        @change=${choose}
      />
    </label>
  `;
}
