import { expect, test } from "../support/test.ts";
import { EXAMPLE_3, SERVER } from "./programs.ts";
import { expectMarkedInSource, finding, node, study } from "./study.ts";

test("shows the order, the signals and the flows", async ({ playground }) => {
  await study(playground, SERVER, "Regions");
  await expect(finding(playground)).toContainText("Data flows only upward.");
  const [requests, replies] = [node(playground, "requests"), node(playground, "replies")];
  await expect(requests).toContainText(/ask.*rank 0/);
  await expect(replies).toContainText(/answer, other.*rank 1/);
  const [low, high] = [await requests.boundingBox(), await replies.boundingBox()];
  expect(high?.y).toBeLessThan(low?.y ?? 0);
  await expect(playground.view.locator(".arrow-label")).toHaveText([
    /The source puts requests below replies/,
    /From requests to replies, any size/,
  ]);
  await playground.view.locator(".signal-name", { hasText: "other" }).click();
  await expectMarkedInSource(playground, "other");
});

test("marks the circular flow of Example 3, and says it in words", async ({ playground }) => {
  await study(playground, EXAMPLE_3, "Regions");
  await expect(finding(playground)).toContainText(
    "Data flows in a circle. What B emits on s depends on what A read from s an instant earlier.",
  );
  const flow = playground.view.locator(".arrow-label.offending");
  await expect(flow).toContainText("circular");
  await flow.click();
  await expectMarkedInSource(playground, "!s");
});
