import { basename } from "node:path";

const PALETTE_TRIES = 5;
const PALETTE_MS = 6000;
const CATEGORY = "IIS Cover: ";
const MENU_MS = 300;

/** The editor, by mouse and keyboard. */
export function driverOf(page) {
  // Whatever takes the focus meanwhile, such as an editor that is still opening, closes the palette. One that opens
  // before the extensions are known lacks their commands.
  const inPalette = async (typed, use, triesLeft = PALETTE_TRIES) => {
    try {
      await page.keyboard.press("F1");
      await page.locator(".quick-input-box input").fill(`>${typed}`, { timeout: PALETTE_MS });
      return await use(page.locator(".quick-input-list .monaco-list-row", { hasText: typed }));
    } catch (error) {
      if (triesLeft === 1) throw error;
      await page.keyboard.press("Escape");
      return inPalette(typed, use, triesLeft - 1);
    }
  };
  const status = (text) => page.locator(".statusbar-item", { hasText: text }).first();
  return {
    pick: (typed) => inPalette(typed, (rows) => rows.first().click({ timeout: PALETTE_MS })),
    /** The titles of our commands that the palette lists now. It stays open. */
    palette: () =>
      inPalette(CATEGORY, async (rows) => {
        await rows.filter({ hasText: "Open the Manual" }).waitFor({ timeout: PALETTE_MS });
        const titles = await rows.locator(".label-name", { hasText: CATEGORY }).allInnerTexts();
        return titles.map((title) => title.replace(CATEGORY, "")).sort();
      }),
    /** From our submenu in the editor's context menu. */
    async pickFromMenu(title) {
      await page.locator(".view-line").first().click({ button: "right" });
      await page.getByRole("menuitem", { name: "IIS Cover", exact: true }).hover();
      // A menu ignores a button that is released just after it has opened.
      await page.getByRole("menuitem", { name: title }).click({ delay: MENU_MS });
    },
    /** By its path, for a file that the Explorer does not show. */
    async openPath(path) {
      await page.keyboard.press("Control+P");
      await page.locator(".quick-input-box input").fill(path);
      const name = basename(path);
      await page.locator(".quick-input-list .monaco-list-row", { hasText: name }).first().click();
      await page.locator(".editor-group-container.active .tab.active", { hasText: name }).waitFor();
      await page.locator(".editor-group-container.active .view-line").first().click();
    },
    status,
    lens: (text) => page.locator(".codelens-decoration a", { hasText: text }).first(),
    report: page.frameLocator("iframe.webview").frameLocator("#active-frame"),
    async open(name, state = /Infeasible, [^(]*$/) {
      await page.locator(".explorer-item", { hasText: name }).dblclick();
      await status(state).filter({ hasText: name }).waitFor({ timeout: 60_000 });
    },
  };
}
