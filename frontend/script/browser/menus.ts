// Places every `.menu` popover under its button, and moves through its items with the arrow keys.

const MARGIN = 8;

export function watchMenus(): void {
  document.addEventListener("beforetoggle", place, true);
  document.addEventListener("keydown", moveFocus);
  document.addEventListener(
    "click",
    ({ target }) => {
      if (!(target instanceof Element)) return;
      target.closest(".menu-item")?.closest<HTMLElement>(".menu")?.hidePopover();
    },
    true,
  );
}

function place({ target: menu }: Event): void {
  if (!(menu instanceof HTMLElement) || !menu.matches(".menu")) return;
  const anchor = menu.previousElementSibling?.getBoundingClientRect();
  if (!anchor) return;
  const opensRight = anchor.left + anchor.right < innerWidth;
  const inset = Math.max(MARGIN, opensRight ? anchor.left : innerWidth - anchor.right);
  menu.dataset.opens = opensRight ? "right" : "left";
  menu.style.setProperty("--menu-inset", `${inset}px`);
  menu.style.setProperty("--menu-top", `${anchor.bottom + MARGIN / 2}px`);
}

function moveFocus(event: KeyboardEvent): void {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const menu = document.querySelector(".menu:popover-open");
  if (direction === undefined || !menu?.parentElement?.contains(document.activeElement)) return;
  const items = [...menu.querySelectorAll<HTMLElement>(".menu-item:not(:disabled)")];
  const current = items.findIndex((item) => item === document.activeElement);
  const next = current < 0 ? Math.min(direction, 0) : (current + direction) % items.length;
  items.at(next)?.focus();
  event.preventDefault();
  event.stopImmediatePropagation();
}
