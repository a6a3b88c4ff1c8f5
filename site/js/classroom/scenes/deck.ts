// The list of scenes. The reader's own is kept in the browser. One that came with a link lives in the address instead,
// so that opening a colleague's lecture never overwrites one's own.
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import { type Lab, problemOf } from "../../state/lab";
import { LINK_READ } from "../../state/link";
import { causeOf } from "../imports";
import { shortened, shownSpec } from "../share/links";
import { checkedScenes, documentOf, MOST_SCENES, pack, type Scene, scenesOf, unpack } from "./format";

const STORAGE_KEY = "proxlab.scenes";
const IN_ADDRESS = /[#&]scenes=([^&]*)/;

export interface Deck {
  scenes: ReadonlySignal<Scene[]>;
  /** The index of the scene last opened, or -1. */
  current: ReadonlySignal<number>;
  /** The list lives in the address, and not in the browser's storage. */
  linked: ReadonlySignal<boolean>;
  /** Opens a scene as it was saved, or at its last step. */
  open(index: number, atEnd?: boolean): void;
  addShown(title: string): void;
  /** Throws if they do not fit. */
  insert(scenes: Scene[], at?: number): void;
  rename(index: number, title: string): void;
  move(index: number, to: number): void;
  remove(index: number): void;
  /** Adds a link's scenes to the reader's own, and turns to those. Throws if they cannot be stored. */
  keep(): void;
}

const readStored = (): Scene[] => scenesOf(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? JSON.stringify(documentOf([]))));
const store = (scenes: Scene[]): void => localStorage.setItem(STORAGE_KEY, JSON.stringify(documentOf(scenes)));

function checkRoom(scenes: Scene[]): Scene[] {
  if (scenes.length > MOST_SCENES) throw new Error(`a list holds at most ${MOST_SCENES} scenes`);
  return scenes;
}

function writeAddress(packed: string | null): void {
  const others = location.hash
    .slice(1)
    .split("&")
    .filter((part) => part !== "" && !part.startsWith("scenes="));
  history.replaceState(null, "", `#${[...others, ...(packed ? [`scenes=${packed}`] : [])].join("&")}`);
}

export function createDeck(lab: Lab): Deck {
  const scenes = signal<Scene[]>([]);
  const opened = signal<Scene | undefined>(undefined);
  const linked = signal(false);
  const current = computed(() => scenes.value.findIndex(({ spec }) => spec === opened.value?.spec));
  const shown = (): Scene["spec"] => shortened(shownSpec(lab), lab.engines.registry);

  function adopt(list: Scene[], fromLink: boolean): void {
    const problem = problemOf({ ...shown(), v: undefined });
    const matches = list.filter(({ spec }) => problemOf({ ...shortened(spec, lab.engines.registry), v: undefined }) === problem);
    batch(() => {
      scenes.value = list;
      linked.value = fromLink;
      opened.value = matches.find(({ spec }) => spec.view?.k === lab.view.peek().k) ?? matches[0];
    });
  }

  function adoptStored(): void {
    try {
      adopt(readStored(), false);
    } catch {
      // Storage is refused, or holds what this version cannot read. It is left alone, and the address serves instead.
      adopt([], true);
    }
  }

  async function readAddress(): Promise<void> {
    const { hash } = location;
    const packed = IN_ADDRESS.exec(hash)?.[1];
    if (packed === undefined) return adoptStored();
    try {
      const list = await checkedScenes(lab.engines, await unpack(packed));
      adopt(list, true);
      if (!/[#&]spec=/.test(hash)) deck.open(0);
    } catch (error) {
      adoptStored();
      lab.notice.value = `The scenes in this link are damaged, so they were not opened. The cause: ${causeOf(error)}`;
    }
  }

  function save(list: Scene[]): void {
    scenes.value = list;
    try {
      if (!linked.peek()) store(list);
    } catch {
      linked.value = true;
    }
    if (linked.peek()) void pack(list).then((packed) => list === scenes.peek() && linked.peek() && writeAddress(packed));
  }

  const deck: Deck = {
    scenes,
    current,
    linked,
    open(index, atEnd) {
      const scene = scenes.peek()[index];
      if (!scene) return;
      const spec = structuredClone(scene.spec);
      if (atEnd) spec.view = { ...spec.view, k: undefined, inner: undefined };
      opened.value = scene;
      lab.load(spec);
    },
    addShown(title) {
      const scene = { title, spec: shown() };
      deck.insert([scene]);
      opened.value = scene;
    },
    insert: (added, at = scenes.peek().length) => save(checkRoom(scenes.peek().toSpliced(at, 0, ...added))),
    rename: (index, title) => save(scenes.peek().map((scene, i) => (i === index ? { ...scene, title } : scene))),
    move: (index, to) =>
      save(
        scenes
          .peek()
          .toSpliced(index, 1)
          .toSpliced(to, 0, ...scenes.peek().slice(index, index + 1)),
      ),
    remove: (index) => save(scenes.peek().toSpliced(index, 1)),
    keep() {
      const list = checkRoom([...readStored(), ...scenes.peek()]);
      store(list);
      writeAddress(null);
      adopt(list, false);
    },
  };

  void readAddress();
  // The lab follows a new address first, so that its notice does not replace one about the scenes.
  addEventListener(LINK_READ, readAddress);
  addEventListener("storage", ({ key }) => key === STORAGE_KEY && !linked.peek() && adoptStored());
  return deck;
}
