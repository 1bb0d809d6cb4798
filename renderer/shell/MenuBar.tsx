import { Menubar } from 'radix-ui';
import { Fragment, type ReactElement, useRef } from 'react';
import { type Command, commandsIn, MENUS } from '../../core/commands';
import { useStore } from '../store/state';
import { openRecent, runCommand, shortcutLabel } from './commands';

function Menu({ menu }: { menu: Command['menu'] }): ReactElement {
  const trigger = useRef<HTMLButtonElement>(null);
  const recent = useStore((state) => state.recent);
  const items: (Command & { run: () => void })[] = [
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
  return (
    <Menubar.Menu value={menu}>
      <Menubar.Trigger ref={trigger}>{menu}</Menubar.Trigger>
      <Menubar.Content className="menu" sideOffset={2} collisionPadding={6} loop>
        {items.map((item) => (
          <Fragment key={item.id}>
            {item.separated && <Menubar.Separator />}
            <Menubar.Item
              data-help={item.help}
              textValue={item.label}
              onSelect={() => {
                // The focus leaves the menu first, so that a command can move it and a dialog can give it back.
                trigger.current?.focus();
                item.run();
              }}
            >
              {item.label}
              <kbd aria-hidden>{shortcutLabel(item)}</kbd>
            </Menubar.Item>
          </Fragment>
        ))}
      </Menubar.Content>
    </Menubar.Menu>
  );
}

/** Stands in for the native menus when the app runs in a browser. */
export function MenuBar(): ReactElement {
  return (
    <nav aria-label="Menus">
      <Menubar.Root className="menu-bar" loop>
        {MENUS.map((menu) => (
          <Menu key={menu} menu={menu} />
        ))}
      </Menubar.Root>
    </nav>
  );
}
