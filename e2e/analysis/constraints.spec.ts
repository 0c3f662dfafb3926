import { expect, test } from "../support/test.ts";
import { EXAMPLE_3, SERVER, UNANNOTATED } from "./programs.ts";
import { finding, study } from "./study.ts";

test("lists the inequalities by index and by thread", async ({ playground }) => {
  await study(playground, SERVER, "Constraints");
  const { view } = playground;
  await expect(finding(playground)).toContainText("Every inequality holds.");
  await expect(view.locator(".listing h2")).toHaveText([/^Index 0/, /^Index 1/, /^Index 2/]);
  await expect(view.locator(".entry.good")).toHaveCount(7);

  const emission = view.locator(".entry", { hasText: "≥2double(x)" });
  await expect(emission.locator(".formula")).toHaveText("Handle+(s, req(r, x) :: rest)↓replies ≥2double(x)");
  await expect(emission.locator("sup")).toHaveText("+");
  await expect(emission).toContainText("The value that Handle emits is bounded");
  await expect(emission.locator(".arithmetic")).toContainText("≥ 2·x");
  await expect(emission).toContainText("line 14: emit r(double(x))");

  await playground.button("By thread").click();
  await expect(view.locator(".listing h2")).toHaveText(["Server", "Handle"]);
  await expect(view.locator(".entry")).toHaveCount(7);
});

test("refuses Example 3 at the inequality that the paper names", async ({ playground }) => {
  await study(playground, EXAMPLE_3, "Constraints");
  await expect(finding(playground)).toContainText("1 inequality fails.");
  await expect(playground.view.locator(".quoted-failure .formula")).toHaveText("A+(s, 0)↓shared ≥2B+(s, y1)↓shared");
  await expect(playground.view.locator(".entry.bad")).toContainText("≱");
  await expect(playground.view.locator(".conditions li", { hasText: "Fails" })).toHaveText([/Index 2/]);
});

test("shows at once what an edited interpretation breaks", async ({ playground }) => {
  await study(playground, SERVER, "Constraints");
  const { view } = playground;
  const handle = view.getByRole("textbox", { name: "Interpretation of Handle" });
  const found = await handle.inputValue();
  const status = view.locator(".trial-status");

  await handle.fill("s + l");
  await expect(finding(playground)).toContainText("1 inequality fails under your interpretation.");
  await expect(view.locator(".entry.bad")).toContainText("double(x)");
  await expect(handle).toBeFocused();

  await handle.fill("s + nonsense");
  await expect(status).toContainText(/Not tried.*nonsense/);

  await handle.fill("s + 5 * l");
  await view.getByRole("textbox", { name: "Interpretation of Server" }).fill("s + 5 * y1");
  await expect(status).toContainText("It works.");

  await playground.button("Back to the one found").click();
  await expect(handle).toHaveValue(found);
  await expect(status).toBeEmpty();
  expect(await playground.source()).toBe(SERVER);
});

test("shows the functions' bounds, and what a false one breaks", async ({ playground }) => {
  await study(playground, SERVER, "Constraints");
  const { view } = playground;
  await playground.button("Functions").click();
  await expect(view.locator(".entry-heading")).toContainText(/double\(x\).*size of the result≤ 2·x.*steps≤/);
  await expect(view.locator(".entry.good")).not.toHaveCount(0);
  await view.getByRole("textbox", { name: "Interpretation of double" }).fill("x");
  await expect(finding(playground)).toContainText("is false: double(1) is 2");
  await expect(view.locator(".entry-heading")).toContainText("Fails: double");
});

test("lists the rewriting rules", async ({ playground }) => {
  await study(playground, SERVER, "Constraints");
  await playground.button("Rewriting rules").click();
  await expect(playground.view.locator(".listing h2")).toHaveText([/^R1/, /^R2/, /^R3/, /^R4/]);
  await expect(playground.view.locator(".rule .formula").last()).toHaveText("Server+(s, y1) ↦Handle+(s, y1)");
});

test("the as-written switch turns inference off", async ({ playground }) => {
  await study(playground, UNANNOTATED, "Constraints");
  await playground.expectVerdict("certified");
  await playground.view.getByRole("switch", { name: "As written" }).check();
  await playground.expectVerdict("not-certified");
  await expect(playground.view.locator(".conditions")).toContainText("Fails: Read once");
});
