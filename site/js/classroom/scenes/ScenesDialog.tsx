import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { downloadJson } from "../../files/download";
import { FileButton } from "../../files/FileButton";
import { count } from "../../plot/format";
import { Dialog } from "../../shell/Dialog";
import { Icon } from "../../shell/Icon";
import type { Lab } from "../../state/lab";
import { causeOf, JSON_FILES, readJson } from "../imports";
import { linkTo, reachWarning } from "../share/links";
import { QrCode } from "../share/QrCode";
import { CopyBox, type Outcome, OutcomeLine } from "../widgets";
import type { Deck } from "./deck";
import { checkedScenes, cutTitle, documentOf, LONGEST_TITLE, pack, type Scene } from "./format";

interface Props {
  lab: Lab;
  deck: Deck;
  onPresent(): void;
  onClose(): void;
}

function SceneRow({ deck, index, onOpen, onRemove }: { deck: Deck; index: number; onOpen(): void; onRemove(): void }): JSX.Element {
  const scenes = deck.scenes.value;
  const name = `scene ${index + 1}`;
  const mover = (way: "up" | "down", to: number): JSX.Element => (
    <button
      type="button"
      class={`icon quiet move-${way}`}
      aria-label={`Move ${name} ${way}`}
      aria-disabled={!scenes[to]}
      onClick={({ currentTarget }) => {
        if (!scenes[to]) return;
        deck.move(index, to);
        // The focus travels with the scene, so that pressing again moves it further.
        currentTarget.closest("ol")?.querySelectorAll<HTMLElement>(`.move-${way}`)[to]?.focus();
      }}
    >
      <Icon name={way === "up" ? "back" : "forward"} />
    </button>
  );
  return (
    <li aria-current={index === deck.current.value}>
      <span class="number">{index + 1}</span>
      <input
        type="text"
        aria-label={`Title of ${name}`}
        maxLength={LONGEST_TITLE}
        value={scenes[index]?.title}
        onInput={(event) => deck.rename(index, event.currentTarget.value)}
      />
      <button type="button" aria-label={`Open ${name}`} onClick={onOpen}>
        Open
      </button>
      {mover("up", index - 1)}
      {mover("down", index + 1)}
      <button type="button" class="icon quiet" aria-label={`Remove ${name}`} onClick={onRemove}>
        <Icon name="close" />
      </button>
    </li>
  );
}

/** The link also names the first scene as its Spec, so that the lab opens on it at once. */
function ScenesLink({ lab, scenes }: { lab: Lab; scenes: Scene[] }): JSX.Element | null {
  const [link, setLink] = useState("");
  useEffect(() => {
    let wanted = true;
    void pack(scenes).then((packed) => wanted && scenes[0] && setLink(`${linkTo(scenes[0].spec, lab.engines.registry)}&scenes=${packed}`));
    return () => {
      wanted = false;
    };
  }, [lab, scenes]);
  if (!link) return null;
  return (
    <div class="stack">
      <CopyBox label="Link to all scenes" action="Copy link" text={link} rows={2} />
      {reachWarning() && <p class="footnote caveat">{reachWarning()}</p>}
      <QrCode link={link} />
    </div>
  );
}

export function ScenesDialog({ lab, deck, onPresent, onClose }: Props): JSX.Element {
  const scenes = deck.scenes.value;
  const titleBox = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<Outcome | null>(null);
  const [removed, setRemoved] = useState<{ scene: Scene; index: number } | null>(null);
  const suggestion = cutTitle(lab.spec.value.title || lab.picture.value?.run.label || "");

  const attempt = async (failure: string, action: () => string | Promise<string>): Promise<void> => {
    setRemoved(null);
    try {
      setOutcome({ text: await action() });
    } catch (error) {
      setOutcome({ text: `${failure} The cause: ${causeOf(error)}`, failed: true });
    }
  };
  const add = (event: Event): Promise<void> =>
    attempt("The scene was not added.", () => {
      event.preventDefault();
      deck.addShown(titleBox.current?.value.trim() || suggestion);
      titleBox.current?.form?.reset();
      return `Added as scene ${scenes.length + 1}.`;
    });
  const importFile = (file: File): Promise<void> =>
    attempt(`${file.name} was not imported, and your scenes are unchanged.`, async () => {
      const added = await checkedScenes(lab.engines, await readJson(file));
      deck.insert(added);
      return `Added ${count(added.length, "scene")} from ${file.name}.`;
    });
  const remove = (scene: Scene, index: number): void => {
    deck.remove(index);
    setRemoved({ scene, index });
    setOutcome({ text: `Removed “${scene.title}”.` });
    if (index === scenes.length - 1) titleBox.current?.focus();
  };
  const undo = ({ scene, index }: { scene: Scene; index: number }): Promise<void> =>
    attempt("The scene was not put back.", () => {
      deck.insert([scene], index);
      titleBox.current?.focus();
      return `Put “${scene.title}” back.`;
    });
  const keep = (): Promise<void> =>
    attempt("This browser would not keep the scenes, so save the link or a file.", () => {
      deck.keep();
      return "They are now among your own scenes.";
    });
  const open = (index: number, then: () => void): void => {
    deck.open(index);
    then();
  };

  return (
    <Dialog title="Scenes" class={scenes.length > 0 ? "roomy" : ""} onClose={onClose}>
      <div class={scenes.length > 0 ? "beside" : ""}>
        <div class="stack">
          <p>
            A scene is the lab as it stands, at the step shown. In Present, a clicker walks through the steps and on into the next scene.
          </p>
          <form class="row" onSubmit={add}>
            <input type="text" ref={titleBox} aria-label="Title of the new scene" placeholder={suggestion} maxLength={LONGEST_TITLE} />
            <button type="submit">
              <Icon name="plus" />
              Add this scene
            </button>
          </form>
          {scenes.length > 0 && (
            <ol class="scene-list">
              {scenes.map((scene, index) => (
                <SceneRow deck={deck} index={index} onOpen={() => open(index, onClose)} onRemove={() => remove(scene, index)} />
              ))}
            </ol>
          )}
          <div class="row">
            <OutcomeLine outcome={outcome} />
            {removed && (
              <button type="button" class="small" onClick={() => undo(removed)}>
                Undo
              </button>
            )}
          </div>
          <div class="row">
            <button type="button" class="primary" disabled={scenes.length === 0} onClick={() => open(0, onPresent)}>
              Present from the first
            </button>
            <button type="button" disabled={scenes.length === 0} onClick={() => downloadJson("proxlab-scenes.json", documentOf(scenes))}>
              Save as a file
            </button>
            <FileButton label="Import a file" accept={JSON_FILES} onFiles={importFile} />
          </div>
          <p class="footnote">
            {deck.linked.value ? "These scenes are kept in this page’s address only. " : "Your scenes are kept in this browser."}
            {deck.linked.value && scenes.length > 0 && (
              <button type="button" class="link" onClick={keep}>
                Add them to my own
              </button>
            )}
          </p>
        </div>
        {scenes.length > 0 && <ScenesLink lab={lab} scenes={scenes} />}
      </div>
    </Dialog>
  );
}
