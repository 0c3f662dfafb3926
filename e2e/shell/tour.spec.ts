import type { Playground } from "../support/playground.ts";
import { expect, test } from "../support/test.ts";

function answers({ view }: Playground) {
  return view.locator('.timeline [data-signal="answer"] .timeline-value');
}

async function settled({ view }: Playground): Promise<void> {
  await expect(view.locator(".run")).toHaveAttribute("data-busy", "false");
}

test("the server example is run, studied, edited and shared across a restart", async ({
  playground,
  page,
  server,
  visit,
}) => {
  const { view } = playground;
  await playground.button("Examples").click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Server/ })
    .first()
    .click();
  await playground.expectVerdict("certified");
  await expect(playground.verdict).toContainText(/Feasibly reactive.*size ≤ .*steps ≤ /);

  await settled(playground);
  for (let steps = 0; steps < 20 && (await answers(playground).count()) === 0; steps++) {
    await playground.button("Step").click();
    await settled(playground);
  }
  await expect(answers(playground)).toHaveText(["42"]);

  await playground.openView("Call graph");
  await expect(view.locator(".node", { hasText: "Handle" })).toBeVisible();
  await playground.openView("Regions");
  await expect(view.locator(".node", { hasText: "replies" })).toBeVisible();
  await playground.openView("Constraints");
  await expect(view.locator(".entry.good")).toHaveCount(7);

  await playground.openView("Run");
  const edited = (await playground.source()).replace("const N = 21", "const N = 50");
  await playground.setSource(edited);
  await settled(playground);
  await playground.button("Reset").click();
  await playground.button("Next instant").click();
  await playground.button("Next instant").click();
  await expect(answers(playground)).toHaveText(["100"]);
  await settled(playground);

  await playground.button("Share").click();
  await playground.button("Create a short link").click();
  const link = await playground.shownLink("Short link");
  await server.restart();

  const reader = await visit(link);
  expect(await reader.source()).toBe(edited);
  await reader.expectVerdict("certified");
  await expect(answers(reader)).toHaveText(["100"]);
  await expect(reader.view.locator(".run")).toHaveAttribute("data-instant", "1");
});
