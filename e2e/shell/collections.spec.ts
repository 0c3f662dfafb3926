import type { Playground } from "../support/playground.ts";
import { expect, test } from "../support/test.ts";
import { clock } from "./programs.ts";

function items({ page }: Playground) {
  return page.getByRole("complementary", { name: "Collection" }).getByRole("listitem");
}

async function retitle(playground: Playground, title: string): Promise<void> {
  await playground.page.getByLabel("Collection title").fill(title);
  await playground.button("Save the collection").click();
}

test("a collection is made, read, and edited by its secret link", async ({
  playground,
  page,
  server,
  visit,
}) => {
  const other = await server.share({ source: clock("by link"), title: "Second <i>" });
  await playground.setSource(clock("from the editor"));
  await playground.button("Share").click();
  await playground.button("New collection").click();
  await playground.button("Upload and add the open program").click();
  await page.getByLabel("Title of item 1").fill("First");
  await page.getByLabel("Or add one by its link").fill(`${server.url}s/${other}`);
  await playground.button("Add").click();
  await playground.button("Move item 2 up").click();
  await playground.expectAccessible();
  await retitle(playground, "Week 1");
  const link = await playground.shownLink("Link for readers");
  await page.getByText("Show the secret link").click();
  const secretLink = await playground.shownLink("Secret link, for editing");

  const reader = await visit(link);
  await expect(items(reader)).toHaveText([/Second <i>/, /First/]);
  await expect(reader.editor).toContainText("// by link");
  await expect(reader.button("Edit the collection")).toBeHidden();
  await reader.button("Next").click();
  await expect(reader.editor).toContainText("// from the editor");
  await reader.page.reload();
  await expect(reader.editor).toContainText("// from the editor");
  await reader.expectAccessible();

  const teacher = await visit(secretLink);
  await expect(teacher.page).toHaveURL(link);
  await teacher.button("Remove item 1").click();
  await retitle(teacher, "Week 2");
  await expect(items(teacher)).toHaveText([/First/]);
  await reader.goto(link);
  await expect(reader.page.getByRole("heading", { name: "Week 2" })).toBeVisible();

  // The first tab still holds the first version.
  await playground.button("Edit the collection").click();
  await retitle(playground, "Too late");
  await expect(playground.button("Start again from the latest version")).toBeVisible();
  await expect(page.getByLabel("Collection title")).toHaveValue("Too late");
  await playground.button("Start again from the latest version").click();
  await expect(page.getByLabel("Collection title")).toHaveValue("Week 2");
  await retitle(playground, "Week 3");
  await expect(page.getByRole("heading", { name: "Week 3" })).toBeVisible();

  const stranger = await visit(`${link}#edit=wrong`);
  await retitle(stranger, "Mine now");
  await expect(stranger.page.getByRole("alert")).toContainText("secret");
  expect(server.log).not.toContain(secretLink.split("#edit=")[1]);
});
