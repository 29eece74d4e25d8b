import { element } from "./dom.ts";

/** Tabs as ARIA describes them: one stop for the Tab key, and the arrow keys between them. Gives the way to select one. */
export function createTabs<Name extends string>(
  list: HTMLElement,
  panel: HTMLElement,
  names: readonly Name[],
  selected: (name: Name) => void,
): (name: Name) => void {
  const buttons = names.map((name) =>
    element("button", { type: "button", role: "tab", id: `tab-${name}`, onclick: () => select(name) }, [name]),
  );
  for (const button of buttons) button.setAttribute("aria-controls", panel.id);
  list.append(...buttons);
  // The keyboard can then scroll a panel that holds only text.
  panel.tabIndex = 0;

  function select(name: Name): void {
    for (const [index, button] of buttons.entries()) {
      button.ariaSelected = String(names[index] === name);
      button.tabIndex = names[index] === name ? 0 : -1;
    }
    panel.setAttribute("aria-labelledby", `tab-${name}`);
    selected(name);
  }

  list.addEventListener("keydown", (event) => {
    const at = buttons.findIndex((button) => button.tabIndex === 0);
    const moves: Partial<Record<string, number>> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
    const target = moves[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const button = buttons.at(target % buttons.length);
    button?.focus();
    button?.click();
  });
  return select;
}
