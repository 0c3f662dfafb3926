// Where the site is. Any sub-path works, since everything is found from this script's address.

export function assetUrl(name: string): URL {
  return new URL(name, import.meta.url);
}

/** The address of the site's root, ending in a slash. */
export function siteRoot(): string {
  return assetUrl("../").href;
}

/** False on a static site, where only self-contained links work. */
export function hasShareService(): boolean {
  return document.querySelector('meta[name="share-service"][content="present"]') !== null;
}
