import temml from "temml";

/** Gives a symbol in a formula the colour that it has in the pictures. */
const macros = (): Record<string, string> => ({
  "\\Iter": "\\class{role-iterate}{#1}",
  "\\Step": "\\class{role-step}{#1}",
  "\\Dual": "\\class{role-dual}{#1}",
  "\\Goal": "\\class{role-goal}{#1}",
});

export function typeset(tex: string, into: HTMLElement): void {
  try {
    temml.render(tex, into, {
      macros: macros(),
      wrap: "tex",
      throwOnError: true,
      trust: ({ command }: { command: string }) => command === "\\class",
    });
  } catch {
    into.textContent = tex; // nested too deeply to set
  }
}
