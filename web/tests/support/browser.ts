import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { Nodes } from "./nodes";

export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true };

export function launch() {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH?.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync);
  return chromium.launch({ executablePath });
}

/** A person with a browser of their own. */
export async function visit(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({
    locale: "en-GB",
    timezoneId: "Europe/Berlin",
    ...options,
  });
  const page = await context.newPage();
  const requests: { url: string; headers: string; body: Buffer }[] = [];
  const faults: string[] = [];
  page.on("request", (request) =>
    requests.push({
      url: request.url(),
      headers: JSON.stringify(request.headers()),
      body: request.postDataBuffer() ?? Buffer.of(),
    }),
  );
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (line) => /Content Security|Trusted/.test(line.text()) && faults.push(line.text()),
  );
  await page.goto(url);
  return Object.assign(page, { sentRequests: requests, faults });
}

export function sees(page: Page, text: string | RegExp) {
  return page.getByText(text).first().waitFor();
}

/** As when its tab comes to the front. */
export function wake(page: Page) {
  return page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
}

export async function send(page: Page) {
  await page.getByRole("button", { name: /^Send / }).click();
  await page.getByRole("button", { name: "Sent", exact: true }).waitFor();
}

export function slot(page: Page, row: number, column: number) {
  return page.locator(`[data-row="${row}"][data-column="${column}"]`);
}

/** The grid, with a line for each row, and a dot for a no. */
export function picture(page: Page) {
  return page.$$eval(".grid tbody tr", (rows) =>
    rows.map((row) => [...row.querySelectorAll("td")].map((td) => td.textContent || ".").join("")),
  );
}

export async function checkAccessible(page: Page) {
  await page.evaluate(readFileSync("node_modules/axe-core/axe.min.js", "utf8"));
  const found = await page.evaluate(`axe.run().then(({ violations }) =>
    violations.map(({ id, nodes }) => id + ": " + nodes[0].html))`);
  assert.deepEqual(found, []);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
}

/** Monday 1 March 2027 on, from 09:00 in Berlin, an hour each. */
export function meetingSlots(days: number, hours: number) {
  const time = (day: number, hour: number) =>
    `2027-03-${String(day + 1).padStart(2, "0")}T${String(9 + hour).padStart(2, "0")}:00+01:00`;
  return Array.from({ length: days * hours }, (_, i) => {
    const [day, hour] = [Math.floor(i / hours), i % hours];
    return [time(day, hour), time(day, hour + 1)];
  });
}

/** A poll in which the nodes' own parties accept every slot but the first. */
export async function meeting(init: string[], days = 5, hours = 8) {
  const slots = meetingSlots(days, hours);
  const own = `start,answer\n${slots.map(([start], i) => `${start},${i ? "yes" : "no"}`).join("\n")}`;
  const files = { "alice.csv": own, "bob.csv": own, "carol.csv": own };
  return Nodes.make({ "catalog.csv": `start,end\n${slots.join("\n")}`, ...files }, init);
}
