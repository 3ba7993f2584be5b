import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { rns, scratch } from "../support.ts";
import { sharedBrowser } from "./browser.ts";

const browser = sharedBrowser();

/** Opens a report, which must ask for nothing, complain of nothing, and keep its plots' text inside them. */
async function open(file, ...argv) {
  expect((await rns(...argv, "--report", file("report.html"))).code).toBe(0);
  const page = await browser().newPage();
  const events = [];
  page.on("request", (request) => events.push(request.url()));
  page.on("console", (message) => events.push(message.text()));
  page.on("pageerror", (error) => events.push(error.message));
  const address = pathToFileURL(file("report.html")).href;
  await page.goto(address);
  expect(events).toEqual([address]);
  const clipped = await page.$$eval("svg text", (texts) =>
    texts
      .filter((text) => {
        const [inner, outer] = [text, text.ownerSVGElement].map((node) => node.getBoundingClientRect());
        return inner.left < outer.left - 2 || inner.right > outer.right + 2 || inner.top < outer.top - 2;
      })
      .map((text) => text.textContent),
  );
  expect(clipped).toEqual([]);
  return page;
}

test.each([
  [["run", "fir"], 9],
  [["run", "fft", "--clock", "24"], 9],
  [["run", "idea"], 3],
  [["paths", "--moduli", "complex:n=8"], 2],
  [["compare", "fir"], 3],
  [["explore", "fir", "--options", "none", "--clock", "20", "--clock", "36"], 3],
])("the report of %j has its plots", async (argv, plots) => {
  const page = await open(scratch(), ...argv);
  expect(await page.locator("svg").count()).toBe(plots);
});

test("a plot saves as an SVG file that stands alone", async () => {
  const page = await open(scratch(), "paths");
  const [download] = await Promise.all([page.waitForEvent("download"), page.locator("button").first().click()]);
  expect(download.suggestedFilename()).toBe("figure-1.svg");
  expect(readFileSync(await download.path(), "utf8")).toMatch(
    /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg".*carry-save tree/s,
  );
});

test("file names and source lines stay text", async () => {
  const file = scratch();
  const markup = `<img src=x onerror=alert(1)>&amp;"'`;
  const program = file(`${markup}.s`, `rns.li r0, 3 /* </svg>${markup} */\nrns.mul r0, r0, r0`);
  for (const argv of [
    ["run", program],
    ["compare", program, "--machine", file(`${markup}.yaml`, "moduli: 3,5,7")],
  ]) {
    const page = await open(file, ...argv);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.title()).toContain(markup);
    expect((await page.locator("svg").allTextContents()).join()).toContain("<img src=x");
  }
});
