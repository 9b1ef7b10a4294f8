// What the visitor has typed outlives a reload, another example and the tab itself.

const PREFIX = "ionwave-draft:";
const TAB_KEY = "ionwave-tab";
const MOST_DRAFTS = 20;

export interface Draft {
  /** Ends in the time of the last edit, so that keys sort by age. */
  key: string;
  text: string;
}

/** What a tab's editor holds. */
interface TabState {
  text: string;
  /** The address's fragment then. Another one means that a link has been followed since. */
  fragment: string;
  /** The draft that further edits replace. */
  key?: string;
}

/** Browsers may forbid storage, and it may be full: both throw. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function editTimeOf({ key }: Draft): Date {
  return new Date(Number.parseInt(key.slice(PREFIX.length), 10));
}

/** Each draft has a key of its own in the browser's storage, so that tabs cannot overwrite another's. */
export class Drafts {
  /** Those that storage would not take. They last as long as the page. */
  private readonly unstored = new Map<string, string>();
  private tab: TabState = { text: "", fragment: "" };

  /** The newest first. */
  list(): Draft[] {
    const stored = attempt(() => Object.entries<string>(localStorage)) ?? [];
    return [...stored, ...this.unstored]
      .filter(([key]) => key.startsWith(PREFIX))
      .map(([key, text]) => ({ key, text }))
      .sort((a, b) => (a.key < b.key ? 1 : -1));
  }

  /** The text that this tab held before it was reloaded, if it held any. */
  resume(): string | undefined {
    const tab = attempt(() => JSON.parse(sessionStorage.getItem(TAB_KEY) ?? "") as TabState);
    if (!tab?.text || tab.fragment !== location.hash) return undefined;
    // Storage may have refused this draft, or another tab may have edited it since.
    if (tab.key && !this.list().some(({ key }) => key === tab.key))
      this.unstored.set(tab.key, tab.text);
    return tab.text;
  }

  /** Notes that the editor holds another text now. Edits to it leave other drafts as they are. */
  begin(text: string): void {
    this.setTab(text, this.list().find((draft) => draft.text === text)?.key);
  }

  /** Keeps the editor's text if it has been edited. Returns false if an edit will not survive a reload. */
  keep(text: string): boolean {
    const { key: earlier } = this.tab;
    if (text === this.tab.text) {
      this.setTab(text, earlier);
      return true;
    }
    // Clearing the editor starts afresh, and leaves the draft to come back to.
    if (text.trim() === "") return this.setTab(text, undefined);
    const key = `${PREFIX}${Date.now()}-${Math.random().toString(36).slice(2)}`;
    const isStored = attempt(() => (localStorage.setItem(key, text), true)) ?? false;
    if (!isStored) this.unstored.set(key, text);
    if (earlier && (isStored || this.unstored.has(earlier))) this.remove(earlier);
    for (const oldest of this.list().slice(MOST_DRAFTS)) this.remove(oldest.key);
    return this.setTab(text, key) || isStored;
  }

  private remove(key: string): void {
    this.unstored.delete(key);
    attempt(() => localStorage.removeItem(key));
  }

  private setTab(text: string, key: string | undefined): boolean {
    this.tab = { text, fragment: location.hash, key };
    attempt(() => sessionStorage.removeItem(TAB_KEY));
    return (
      attempt(() => (sessionStorage.setItem(TAB_KEY, JSON.stringify(this.tab)), true)) ?? false
    );
  }
}
