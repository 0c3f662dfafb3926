import { siteRoot } from "./site.ts";

/** Keeps the site for offline use, and calls `onUpdate` when a newer release has been stored. */
export function workOffline(onUpdate: () => void): void {
  // Browsers offer service workers only over HTTPS and on localhost.
  if (!("serviceWorker" in navigator)) return;
  const { serviceWorker } = navigator;
  serviceWorker.addEventListener("message", ({ data: files }: MessageEvent<string[]>) => {
    if (!files.some((file) => import.meta.url.endsWith(file))) onUpdate();
  });
  if (!serviceWorker.controller) {
    serviceWorker.addEventListener("controllerchange", keepOpenedLinks, { once: true });
  }
  serviceWorker.startMessages();
  serviceWorker.register(`${siteRoot()}sw.js`).then(
    (registration) => {
      // A tab may stay open for a whole term.
      document.addEventListener("visibilitychange", () => {
        if (!document.hidden) registration.update().catch(() => undefined);
      });
    },
    (error: unknown) => {
      console.warn("The playground will not work offline.", error);
    },
  );
}

/** On a first visit the link was fetched before the service worker could see it. */
function keepOpenedLinks(): void {
  for (const { name } of performance.getEntriesByType("resource")) {
    if (/\/api\/(shares|collections)\/[^/]+$/.test(name)) fetch(name).catch(() => undefined);
  }
}
