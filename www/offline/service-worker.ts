// The service worker: it keeps a whole version of the site, or none of it.
//
// The page itself comes from the network when that answers, so a reload brings a new version. Every
// other file comes from the kept versions, and an old one is kept while an open page may need it.

/** What the build wrote: a hash of all the files, their paths, and the page's script. */
declare const site: { version: string; files: string[]; script: string };

const worker = self as unknown as ServiceWorkerGlobalScope;
const { scope } = worker.registration;
/** Other copies of the site may live on this origin, under other paths. */
const prefix = `cutoff ${scope} `;
const cacheName = prefix + site.version;
const pagePath = "index.html";
/** The milliseconds after which a silent network counts as none. */
const patience = 3000;

worker.addEventListener("install", (event) => event.waitUntil(keepSite()));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(greet(event)));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, "");
  if (request.method !== "GET" || !address.startsWith(scope)) return;
  if (request.mode !== "navigate") event.respondWith(file(request));
  else if (address === scope || address === scope + pagePath) event.respondWith(page(request));
  else if (site.files.includes(address.slice(scope.length))) event.respondWith(file(request));
});

async function keepSite(): Promise<void> {
  const response = await fetch(pagePath, { cache: "no-cache" });
  const html = await response.text();
  if (!html.includes(site.script)) throw new Error("The server is between two versions.");

  // Caches are listed in the order of their making, and this one must come last.
  await caches.delete(cacheName);
  const cache = await caches.open(cacheName);
  await cache.addAll(site.files.filter((path) => path !== pagePath));
  // A copy, because a response that was redirected cannot answer a navigation.
  await cache.put(pagePath, new Response(html, { headers: response.headers }));
  await worker.skipWaiting();
}

async function page(request: Request): Promise<Response> {
  const fresh = fetch(request, { cache: "no-cache" });
  const silence = new Promise<null>((resolve) => setTimeout(resolve, patience, null));
  const answer = await Promise.race([fresh.catch(() => null), silence]);
  if (answer?.ok || answer?.type === "opaqueredirect") return answer;
  return (await caches.match(pagePath, { cacheName })) ?? fresh;
}

async function file(request: Request): Promise<Response> {
  for (const name of (await keptVersions()).reverse()) {
    const kept = await caches.match(request, { cacheName: name, ignoreVary: true });
    if (kept) return kept;
  }
  return fetch(request);
}

/** A page names its script. An older page is told so, and a lone current one frees older versions. */
async function greet({ data, source }: ExtendableMessageEvent): Promise<void> {
  const script = String(data);
  if (script !== scope + site.script) {
    const older = await olderVersions();
    const copies = await Promise.all(
      older.map((name) => caches.match(script, { cacheName: name, ignoreVary: true })),
    );
    if (copies.some(Boolean)) source?.postMessage("outdated");
    return;
  }
  const pages = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (pages.filter(({ url }) => url.startsWith(scope)).length > 1) return;
  await Promise.all((await olderVersions()).map((name) => caches.delete(name)));
}

async function keptVersions(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(prefix));
}

async function olderVersions(): Promise<string[]> {
  const versions = await keptVersions();
  return versions.slice(0, Math.max(0, versions.indexOf(cacheName)));
}
