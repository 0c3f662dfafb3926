// The theme follows the system until the user picks one.

const KEY = "spi.theme";

export function applySavedTheme(): void {
  try {
    const theme = localStorage.getItem(KEY);
    if (theme !== null) document.documentElement.dataset.theme = theme;
  } catch {
    // Storage is refused in some frames; the system's theme then stands.
  }
}

export function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  try {
    localStorage.setItem(KEY, dataset.theme);
  } catch {
    // The choice then lasts for this visit.
  }
}
