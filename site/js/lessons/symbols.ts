// Symbols explain themselves under the pointer and with the focus, from the lesson's list of symbols.

const GAP_PX = 6;

export function explainSymbols(root: HTMLElement, signal: AbortSignal): void {
  const tip = root.querySelector<HTMLElement>(".tip");
  if (!tip) return;
  const meaningOf = (symbol: MathMLElement): Element | null => root.querySelector(`#symbol-${symbol.dataset.symbol}`);

  // Only a symbol's first appearance is a tab stop.
  const seen = new Set<string | undefined>();
  for (const symbol of root.querySelectorAll<MathMLElement>("[data-symbol]")) {
    if (seen.has(symbol.dataset.symbol) || symbol.closest("details, [hidden]")) continue;
    seen.add(symbol.dataset.symbol);
    symbol.setAttribute("tabindex", "0");
    symbol.setAttribute("aria-describedby", meaningOf(symbol)?.id ?? "");
  }

  const hide = (): void => {
    tip.hidden = true;
  };
  const show = (target: EventTarget | null): void => {
    if (!(target instanceof Element) || tip.contains(target)) return;
    const symbol = target.closest<MathMLElement>("[data-symbol]");
    const meaning = symbol && !symbol.closest(".symbols") && meaningOf(symbol);
    tip.hidden = !meaning;
    if (!symbol || !meaning) return;
    tip.replaceChildren(...meaning.cloneNode(true).childNodes);
    const [at, page] = [symbol.getBoundingClientRect(), (tip.offsetParent ?? root).getBoundingClientRect()];
    const left = Math.min(at.left + at.width / 2 - tip.offsetWidth / 2, page.right - tip.offsetWidth - GAP_PX) - page.left;
    const top = at.top > tip.offsetHeight + GAP_PX ? at.top - tip.offsetHeight - GAP_PX : at.bottom + GAP_PX;
    tip.style.translate = `${Math.max(GAP_PX, left)}px ${top - page.top}px`;
  };
  // Not pointerover, which also fires when the keyboard scrolls the page under a resting pointer.
  for (const type of ["pointermove", "pointerdown", "focusin"]) root.addEventListener(type, (event) => show(event.target), { signal });
  root.addEventListener("focusout", hide, { signal });
  addEventListener("keydown", (event) => event.key === "Escape" && hide(), { signal });
}
