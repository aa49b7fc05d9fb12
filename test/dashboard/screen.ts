import type { Page } from 'playwright-core';

// The dashboard as its user meets it: by roles and visible words.

export function press(page: Page, name: string | RegExp): Promise<void> {
  return page.getByRole('button', { name, exact: true }).click();
}

export async function choose(page: Page, menu: string, name: string): Promise<void> {
  await press(page, menu);
  await page.getByRole('menuitem', { name, exact: true }).click();
}

export async function submit(page: Page, name: string): Promise<void> {
  await page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

export function sees(page: Page, text: string | RegExp): Promise<void> {
  return page.getByText(text).first().waitFor();
}

export function reaches(page: Page, status: string): Promise<void> {
  return page.getByRole('status', { name: 'Run status' }).getByText(status).waitFor();
}

/** The names in the table, once it has this many rows. */
export async function names(page: Page, count: number): Promise<string[]> {
  await page.locator(`[role=grid][aria-rowcount="${count + 1}"]`).waitFor();
  return page.getByRole('rowheader').locator('.name').allTextContents();
}

export function cell(page: Page, name: string, column: number) {
  return page.getByRole('row').filter({ hasText: name }).getByRole('gridcell').nth(column);
}

export async function exported(page: Page, choice: string): Promise<string> {
  const [download] = await Promise.all([page.waitForEvent('download'), choose(page, 'Export', choice)]);
  return Buffer.concat(await (await download.createReadStream()).toArray()).toString();
}
