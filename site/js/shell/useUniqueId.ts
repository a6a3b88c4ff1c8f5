import { useState } from "preact/hooks";

let issued = 0;

/** Preact's useId starts again in every root, and a lesson has a root for each figure. */
export const useUniqueId = (): string => useState(() => `id${issued++}`)[0];
