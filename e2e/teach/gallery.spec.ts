import { expect, test } from "../support/test.ts";
import { dialog, staticFile, staticNames } from "./teaching.ts";

test("each example has the verdict that its text claims", async ({ playground }) => {
  await playground.button("Examples").click();
  const cards = dialog(playground, "Examples").getByRole("listitem");
  await expect(cards).toHaveCount(staticNames("examples", /\.spi$/).length);
  const claims = staticFile("examples/gallery.md").matchAll(/^```claims .*\nverdict: (\S+)/gm);
  const verdicts = [...claims].map(([, it]) => (it === "certified" ? "Certified" : "Not certified"));
  await expect(cards.locator(".badge")).toHaveText(verdicts, { timeout: 150_000 });
});

test("a search narrows the gallery, and an example opens on its view", async ({
  playground,
  page,
}) => {
  await playground.button("Examples").click();
  const gallery = dialog(playground, "Examples");
  const search = gallery.getByRole("searchbox");
  await expect(search).toBeFocused();
  await search.fill("<b>nothing");
  await expect(gallery.getByRole("status")).toContainText("No example");
  await search.fill("sierpinski");
  await expect(gallery.getByRole("listitem")).toHaveText([/Sierpiński/]);
  await search.fill("Read once");
  await gallery.getByRole("button", { name: "Draining a signal" }).click();
  await expect(gallery).toBeHidden();
  await playground.expectVerdict("not-certified");
  expect(await playground.source()).toBe(staticFile("examples/drain.spi"));
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Call graph");

  await playground.button("Examples").press("Enter");
  await expect(gallery.getByRole("listitem").first()).toBeVisible();
  await search.fill("abro");
  await search.press("Enter");
  await expect(gallery).toBeHidden();
  await expect(page).toHaveTitle(/^ABRO/);
});

test("an example has a link of its own", async ({ server, visit }) => {
  const reader = await visit(`${server.url}#example=life`);
  await expect(reader.editor).toContainText("Conway's Life");
  await reader.page.goto(`${server.url}#example=nothing`);
  await expect(reader.page.getByText("There is no example called “nothing”.")).toBeVisible();
});

test("a gallery that cannot be loaded says so, and loads the next time", async ({
  playground,
  page,
  server,
}) => {
  await page.evaluate(async () => {
    await (await navigator.serviceWorker.ready).unregister();
    for (const name of await caches.keys()) await caches.delete(name);
  });
  await server.stop();
  await playground.button("Examples").click();
  await expect(dialog(playground, "Examples").getByRole("alert")).toContainText("Could not load");
  await page.keyboard.press("Escape");
  await server.start();
  await playground.button("Examples").click();
  await expect(dialog(playground, "Examples").getByRole("listitem").first()).toBeVisible();
});

test("the reference has the syntax and the library", async ({ playground }) => {
  await playground.button("Syntax reference").click();
  const reference = dialog(playground, "Syntax reference");
  await expect(reference.getByRole("row", { name: "run both" })).toContainText("P | Q");
  await expect(reference.getByRole("term").first()).toHaveText("length(list(a)) -> nat");
});
