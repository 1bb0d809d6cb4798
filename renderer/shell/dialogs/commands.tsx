/** The command table as a palette to search, and as a list to read. */
import { type ReactElement, useState } from 'react';
import { flushSync } from 'react-dom';
import { COMMANDS, commandsIn, MENUS } from '../../../core/commands';
import { closeDialog } from '../../store/dialogs';
import { useStore } from '../../store/state';
import { openRecent, runCommand, shortcutLabel } from '../commands';
import { Modal } from './Modal';

function reveal(row: HTMLElement | null): void {
  row?.scrollIntoView({ block: 'nearest' });
}

export function Palette(): ReactElement {
  const recent = useStore((state) => state.recent);
  const [query, setQuery] = useState('');
  const [activeIndex, setActiveIndex] = useState(0);
  const all = [
    ...COMMANDS.map((each) => ({
      label: `${each.menu}: ${each.label}`,
      help: each.help,
      keys: shortcutLabel(each),
      run: () => runCommand(each.id),
    })),
    ...recent.map((file) => ({
      label: `Recent: ${file.name}`,
      help: file.path,
      keys: '',
      run: () => openRecent(file),
    })),
  ];
  const matches = (text: string): boolean =>
    query
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.toLowerCase().includes(word));
  const found = all
    .filter(({ label, help }) => matches(`${label} ${help}`))
    .toSorted((a, b) => Number(matches(b.label)) - Number(matches(a.label)));
  const choose = (index: number): void => {
    if (index >= found.length) return;
    // The dialog traps the focus until it has gone, and a command may move it.
    flushSync(closeDialog);
    found[index].run();
  };
  return (
    <Modal
      title="Command palette"
      className="wide palette"
      closeLabel="Close"
      onSubmit={() => choose(activeIndex)}
    >
      <input
        className="dialog-field"
        role="combobox"
        aria-label="Command"
        aria-expanded
        aria-controls="commands"
        aria-activedescendant={`command-${activeIndex}`}
        placeholder="Type a command or a recent file"
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setActiveIndex(0);
        }}
        onKeyDown={(event) => {
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          if (!step) return;
          event.preventDefault();
          setActiveIndex((activeIndex + step + found.length) % found.length || 0);
        }}
      />
      <ul id="commands" className="commands" role="listbox" aria-label="Commands">
        {found.map(({ label, help, keys }, k) => (
          <li
            key={label + help}
            id={`command-${k}`}
            ref={k === activeIndex ? reveal : undefined}
            role="option"
            aria-selected={k === activeIndex}
            onClick={() => choose(k)}
          >
            {label}
            <span className="muted">{help}</span>
            <kbd>{keys}</kbd>
          </li>
        ))}
      </ul>
      {found.length === 0 && <p className="hint">Nothing matches.</p>}
    </Modal>
  );
}

export function CommandHelp(): ReactElement {
  return (
    <Modal title="Commands and shortcuts" className="wide" closeLabel="Close">
      <div className="commands" tabIndex={0}>
        {MENUS.map((menu) => (
          <section key={menu}>
            <h3>{menu}</h3>
            <ul>
              {commandsIn(menu).map((command) => (
                <li key={command.id}>
                  {command.label}
                  <span className="muted">{command.help}</span>
                  <kbd>{shortcutLabel(command)}</kbd>
                </li>
              ))}
            </ul>
          </section>
        ))}
      </div>
      <p className="hint">
        Rest the pointer on any label, or Tab to its field, for its explanation. Any supported file can be
        dropped anywhere.
      </p>
      <p className="hint">
        On a widget's tab, the arrow keys go to the other tabs, Enter shows one, Delete closes it, and Shift
        with an arrow key resizes it.
      </p>
    </Modal>
  );
}
