// The service worker. It asks the network first for all but hashed assets, so a visit always gets
// the newest release, and answers from its store when the network does not.

declare const self: ServiceWorkerGlobalScope;

const root = self.registration.scope;
// Several playgrounds may share an origin, under different paths.
const RELEASE_PREFIX = `spi release ${root} `;
const RELEASE_STORE = RELEASE_PREFIX + RELEASE.id;
const LINK_STORE = `spi links ${root}`;
const PAGE = /^(?:index\.html|(s|embed|c)\/[^/]*)?$/;
const LINK = /^api\/(?:shares|collections)\/[^/]+$/;
/** How long a stalled network may hold up something that is stored. */
const PATIENCE_MILLISECONDS = 4000;

self.addEventListener("install", (event) => {
  event.waitUntil(install());
});

self.addEventListener("activate", (event) => {
  event.waitUntil(activate());
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  const address = url.origin + url.pathname;
  if (request.method !== "GET" || !address.startsWith(root)) return;
  const path = address.slice(root.length);
  const page = request.mode === "navigate" ? PAGE.exec(path) : null;
  if (page) {
    event.respondWith(networkFirst(fetch(request), storedPage(page[1])));
  } else if (LINK.test(path)) {
    event.respondWith(networkFirst(fetchAndKeep(request), stored(address, LINK_STORE)));
  } else if (isAsset(path)) {
    const asset = caches.match(address, { ignoreVary: true });
    event.respondWith(asset.then((response) => response ?? fetch(request)));
  } else if (RELEASE.files.includes(decodeURI(path))) {
    event.respondWith(networkFirst(fetch(request), stored(address)));
  }
});

async function install(): Promise<void> {
  const store = await caches.open(RELEASE_STORE);
  const requests = ["", ...RELEASE.files].map(
    (file) => new Request(root + file, { cache: isAsset(file) ? "default" : "no-cache" }),
  );
  await store.addAll(requests);
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  const releases = (await caches.keys()).filter((name) => name.startsWith(RELEASE_PREFIX));
  // The last release stays: a tab that still runs it needs its script for each new worker.
  const outdated = releases.filter((name) => name !== RELEASE_STORE).slice(0, -1);
  for (const name of outdated) await caches.delete(name);
  await self.clients.claim();
  for (const client of await self.clients.matchAll()) client.postMessage(RELEASE.files);
}

function isAsset(path: string): boolean {
  return path.startsWith("assets/");
}

function stored(address: string, cacheName = RELEASE_STORE): Promise<Response | undefined> {
  return caches.match(address, { cacheName, ignoreVary: true });
}

/** The stored page, as the server would give it at the root or under `folder`. */
async function storedPage(folder: string | undefined): Promise<Response | undefined> {
  const page = await stored(root);
  if (!page || folder === undefined) return page;
  const headers = new Headers(page.headers);
  const policy = headers.get("content-security-policy");
  if (folder === "embed" && policy !== null) {
    headers.set("content-security-policy", policy.replace(/frame-ancestors[^;]*;?/, ""));
    headers.delete("x-frame-options");
  }
  const text = (await page.text()).replace('<base href="./">', '<base href="../">');
  return new Response(text, { headers });
}

async function fetchAndKeep(request: Request): Promise<Response> {
  const response = await fetch(request);
  try {
    const store = await caches.open(LINK_STORE);
    if (response.ok) await store.put(request.url, response.clone());
    else if (response.status === 404 || response.status === 410) await store.delete(request.url);
  } catch {
    // With storage full, the link still opens; it just is not kept.
  }
  return response;
}

async function networkFirst(
  network: Promise<Response>,
  store: Promise<Response | undefined>,
): Promise<Response> {
  const healthy = network.then(
    (response) => (response.status < 500 ? response : undefined),
    () => undefined,
  );
  const stalled = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS));
  return (await Promise.race([healthy, stalled])) ?? (await store) ?? network;
}

export {};
