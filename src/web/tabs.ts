/** Makes the page's tabs work by pointer and by arrow keys. `onShow` gets the id of the panel. */
export function setUpTabs(onShow: (panel: string) => void): void {
  const tabs = [...document.querySelectorAll<HTMLElement>('[role="tab"]')];
  const panelOf = (tab: HTMLElement): string => tab.getAttribute("aria-controls") ?? "";

  function select(chosen: HTMLElement): void {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      document.getElementById(panelOf(tab))?.toggleAttribute("hidden", tab !== chosen);
    }
    onShow(panelOf(chosen));
  }

  for (const tab of tabs) {
    tab.addEventListener("click", () => select(tab));
    tab.addEventListener("keydown", (event) => {
      const shown = tabs.filter(({ hidden }) => !hidden);
      const i = shown.indexOf(tab);
      const targets: Record<string, number> = {
        ArrowLeft: i - 1,
        ArrowRight: i + 1,
        Home: 0,
        End: -1,
      };
      if (!(event.key in targets)) return;
      event.preventDefault();
      const next = shown[(targets[event.key] + shown.length) % shown.length];
      next.focus();
      select(next);
    });
  }
  select(tabs[0]);
}

/** A narrow screen shows either the editor or the results, and has a button to turn between them. */
export function showEditor(isShown: boolean): void {
  if (document.body.classList.contains("editing") !== isShown) scrollTo(0, 0);
  document.body.classList.toggle("editing", isShown);
}
