import { Ellipsis, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useRef, type ReactElement, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { IconButton } from './button';
import './menu.css';

interface MenuItem {
  label: string;
  icon?: LucideIcon;
  danger?: boolean;
  onSelect: () => void;
}

interface MenuProps {
  /** The name of the "…" button. */
  label?: string;
  /** A button to use instead of "…". */
  trigger?: ReactElement;
  /** Falsy entries are left out, so that an item can be written `condition && {...}`. */
  items: (MenuItem | false | undefined | null)[];
}

export function Menu({ label = t('common.more'), trigger, items }: MenuProps): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const chosen = useRef<MenuItem>(undefined);

  // An item acts once the focus is back on the button, so that a dialog it opens returns there.
  function act(event: Event): void {
    const item = chosen.current;
    if (!item) return;
    event.preventDefault();
    chosen.current = undefined;
    button.current?.focus();
    item.onSelect();
  }

  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild ref={button}>
        {trigger ?? <IconButton icon={Ellipsis} label={label} />}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align="end"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={act}
        >
          {items.map(
            (item) =>
              item && (
                <DropdownMenu.Item
                  key={item.label}
                  className="menu-item"
                  data-danger={item.danger}
                  onSelect={() => (chosen.current = item)}
                >
                  {item.icon && <item.icon />}
                  {item.label}
                </DropdownMenu.Item>
              ),
          )}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
