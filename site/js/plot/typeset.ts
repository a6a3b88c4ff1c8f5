import temml from "temml";

/** Gives a symbol in a formula the colour that it has in the pictures. */
const macros = (): Record<string, string> => ({
  "\\Iter": "\\class{role-iterate}{#1}",
  "\\Step": "\\class{role-step}{#1}",
  "\\Dual": "\\class{role-dual}{#1}",
  "\\Goal": "\\class{role-goal}{#1}",
});

/** WebKit lays a <math> out on one line, whatever CSS says. */
function mathCanWrap(): boolean {
  const probe = document.body.appendChild(document.createElement("div"));
  probe.className = "tex";
  probe.style.cssText = "position:fixed;width:1px;font-size:10px";
  temml.render("a = b = c = d = e", probe, { wrap: "tex" });
  const wraps = probe.offsetHeight > 30;
  probe.remove();
  return wraps;
}
const wraps = mathCanWrap();

/** Makes each of Temml's rows a formula of its own, between which any browser can break a line. */
function splitRows(into: HTMLElement): void {
  const math = into.firstElementChild as Element;
  for (const row of [...math.children]) into.appendChild(math.cloneNode()).appendChild(row);
  math.remove();
}

export function typeset(tex: string, into: HTMLElement): void {
  try {
    temml.render(tex, into, {
      macros: macros(),
      wrap: "tex",
      throwOnError: true,
      trust: ({ command }: { command: string }) => command === "\\class",
    });
    if (!wraps) splitRows(into);
  } catch {
    into.textContent = tex; // nested too deeply to set
  }
}
