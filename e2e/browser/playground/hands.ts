import { expect, type Locator, type Page } from '@playwright/test';

/** The ways in which a person works the app. A journey is written once, for any of them. */
export interface Hands {
  press(button: Locator): Promise<void>;
  /** Types into a field. */
  write(field: Locator, text: string): Promise<void>;
  showView(name: 'Changes' | 'History'): Promise<void>;
  /** Opens a file, and leaves the cursor at its start. */
  openFile(name: string): Promise<void>;
  /** Chooses changed lines of the diff by their texts, from top to bottom. */
  chooseLines(texts: string[]): Promise<void>;
}

export function pointer(page: Page): Hands {
  return {
    press: (button) => button.click(),
    async write(field, text) {
      await field.click();
      await page.keyboard.insertText(text);
    },
    showView: (name) => page.getByRole('tab', { name }).click(),
    async openFile(name) {
      await page.getByRole('tab', { name: 'Files' }).click();
      await page.getByRole('treeitem', { name }).click();
      await page.getByRole('textbox', { name }).click({ position: { x: 2, y: 10 } });
    },
    async chooseLines(texts) {
      for (const text of texts) await cellOf(page, text).locator('.gutter').click();
    },
  };
}

/** Presses keys, and nothing else. Before each step, the focus must be on something that can be seen and used. */
export function keyboard(page: Page): Hands {
  const keys = page.keyboard;
  const expectFocusKept = async () => {
    await expect.poll(() => page.evaluate(describeFocus), { intervals: [20, 100, 250] }).toBe('kept');
  };
  const reach = async (target: Locator) => {
    await expect(target).toBeEnabled();
    await expectFocusKept();
    for (let presses = 0; presses < 30; presses++) {
      const key = await target.evaluate(keyTowards);
      if (key === undefined) return;
      await keys.press(key);
    }
    throw new Error(`Tab does not lead to ${target}`);
  };
  return {
    async press(button) {
      await reach(button);
      await keys.press('Enter');
    },
    async write(field, text) {
      await reach(field);
      await keys.type(text);
    },
    async showView(name) {
      await expectFocusKept();
      await keys.press({ Changes: 'Alt+1', History: 'Alt+2' }[name]);
      await expect(page.getByRole('tab', { name })).toHaveAttribute('aria-selected', 'true');
    },
    async openFile(name) {
      await expectFocusKept();
      await keys.press('Control+p');
      await expect(page.getByRole('combobox')).toBeFocused();
      await keys.type(`${name}\n`);
      await expect(page.getByRole('textbox', { name })).toBeFocused();
    },
    async chooseLines(texts) {
      const lines = page.getByRole('grid');
      await reach(lines);
      const rowOfCursor = async () => Number(await lines.locator('.cursor').getAttribute('data-row'));
      for (const text of texts) {
        const row = Number(await cellOf(page, text).locator('..').getAttribute('data-row'));
        for (let at = await rowOfCursor(); at < row; at++) await keys.press('ArrowDown');
        await keys.press('Space');
      }
    },
  };
}

function cellOf(page: Page, text: string) {
  return page
    .getByRole('grid')
    .locator('.cell:not(.same)')
    .filter({ has: page.getByText(text, { exact: true }) });
}

/** In the page. */
function describeFocus() {
  let focused = document.activeElement;
  while (focused.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  const isLost = focused === document.body || focused.matches(':disabled') || !focused.checkVisibility();
  return isLost ? `lost, on ${focused.cloneNode().outerHTML}` : 'kept';
}

/** In the page: the key that moves the focus towards an element, by their order as drawn. Undefined if it is there. */
function keyTowards(target: Element) {
  let focused = document.activeElement;
  while (focused.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  if (focused === target) return undefined;
  const pathTo = (node) => (node ? [...pathTo(node.assignedSlot ?? node.parentNode ?? node.host), node] : []);
  const from = pathTo(focused);
  const to = pathTo(target);
  const fork = from.findIndex((node, depth) => node !== to[depth]);
  const isAhead =
    fork < 0 || (to[fork] && from[fork].compareDocumentPosition(to[fork]) & Node.DOCUMENT_POSITION_FOLLOWING);
  return isAhead ? 'Tab' : 'Shift+Tab';
}
