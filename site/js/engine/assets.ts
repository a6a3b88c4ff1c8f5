// Where the page finds its other files. The build writes this into the HTML.

export interface EngineAsset {
  path: string;
  /** Compressed. */
  bytes: number;
}

export interface Assets {
  /** From this page to the top of the site. */
  root: string;
  worker: string;
  font: string;
  engine: EngineAsset;
  /** The second engine, which reads files, fits them and runs the experiments. */
  workbench: EngineAsset;
}

export const assets: Assets = JSON.parse(document.getElementById("assets")?.textContent ?? "{}");

export const assetUrl = (path: string): string => new URL(path, new URL(assets.root || ".", document.baseURI)).href;
