import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** A picture's size in its own pixels, each of which covers zoom CSS pixels. */
export interface Size {
  width: number;
  height: number;
  zoom: number;
}

const BASE_FONT_PX = 15;

/** Pictures grow with their element's font, so larger type also brings larger labels and strokes. */
export function useSize(element: RefObject<HTMLElement | null>): Size | null {
  const [size, setSize] = useState<Size | null>(null);
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = (): void => {
      const zoom = Number.parseFloat(getComputedStyle(target).fontSize) / BASE_FONT_PX;
      const [width, height] = [target.clientWidth / zoom, target.clientHeight / zoom];
      // An element that has left the page has no font size, and so measures NaN.
      const usable = width >= 80 && height >= 60;
      setSize((old) => (!usable ? null : old?.width === width && old.height === height ? old : { width, height, zoom }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/** Where a pointer is, in a picture's own pixels. */
export function pointerAt(event: MouseEvent, element: Element, size: Size): [number, number] {
  const { left, top } = element.getBoundingClientRect();
  return [(event.clientX - left) / size.zoom, (event.clientY - top) / size.zoom];
}
