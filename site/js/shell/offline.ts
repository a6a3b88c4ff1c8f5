/** Has the site kept for use without a network. Call it once the page is usable, since it downloads the rest of the site. */
export function keepOffline(): void {
  // Without it, the site simply needs the network.
  import("../offline/register").then(({ register }) => register()).catch(() => {});
}
