import { type KeyboardEvent, type ReactElement, useState } from 'react';
import { type Command, commandsIn, MENUS } from '../../core/commands';
import { runCommand, shortcutLabel } from './commands';

/** Stands in for the native menus when the app runs in a browser. */
export function MenuBar(): ReactElement {
  const [open, setOpen] = useState<Command['menu']>();

  function handleKey(event: KeyboardEvent<HTMLElement>): void {
    const buttons = [...event.currentTarget.querySelectorAll('button')];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step)
      buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
    if (event.key !== 'Escape') return;
    buttons[0].focus();
    setOpen(undefined);
  }

  return (
    <nav
      className="menu-bar"
      onBlur={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget) || setOpen(undefined)
      }
    >
      <span className="brand">BSSRDF Explorer</span>
      {MENUS.map((menu) => (
        <div key={menu} className="menu" onKeyDown={handleKey}>
          <button
            type="button"
            aria-haspopup="menu"
            aria-expanded={open === menu}
            onClick={({ currentTarget }) => {
              // Safari does not focus a button on a click, and the menu closes by losing the focus.
              currentTarget.focus();
              setOpen(open === menu ? undefined : menu);
            }}
          >
            {menu}
          </button>
          {open === menu && (
            <div role="menu" onPointerDown={(event) => event.preventDefault()}>
              {commandsIn(menu).map((command) => (
                <button
                  key={command.id}
                  type="button"
                  role="menuitem"
                  className={command.separated ? 'separated' : undefined}
                  onClick={() => {
                    setOpen(undefined);
                    runCommand(command.id);
                  }}
                >
                  {command.label}
                  <kbd aria-hidden>{shortcutLabel(command)}</kbd>
                </button>
              ))}
            </div>
          )}
        </div>
      ))}
    </nav>
  );
}
