import { type KeyboardEvent, type ReactElement, useState } from 'react';
import { type Command, commandsIn, MENUS } from '../../core/commands';
import { useStore } from '../store/state';
import { openRecent, runCommand, shortcutLabel } from './commands';

/** Stands in for the native menus when the app runs in a browser. */
export function MenuBar(): ReactElement {
  const [open, setOpen] = useState<Command['menu']>();
  const recent = useStore((state) => state.recent);
  const itemsOf = (menu: Command['menu']): (Command & { run: () => void })[] => [
    ...commandsIn(menu).map((command) => ({ ...command, run: () => runCommand(command.id) })),
    ...(menu === 'File' ? recent : []).map((file, k) => ({
      id: file.path,
      label: file.name,
      help: file.path,
      menu,
      separated: k === 0,
      run: () => openRecent(file),
    })),
  ];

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
              {itemsOf(menu).map((command) => (
                <button
                  key={command.id}
                  type="button"
                  role="menuitem"
                  title={command.help}
                  className={command.separated ? 'separated' : undefined}
                  onClick={() => {
                    setOpen(undefined);
                    command.run();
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
