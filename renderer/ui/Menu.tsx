import { Check, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { type ComponentProps, createContext, type ReactNode, use, useRef } from 'react';
import './menu.css';

interface MenuProps extends Pick<DropdownMenu.DropdownMenuProps, 'open' | 'onOpenChange'> {
  label: string;
  trigger: ReactNode;
  align?: 'start' | 'end';
  /** Where the focus goes afterwards, if not to the trigger. */
  returnFocus?(): void;
  children: ReactNode;
}

/** Called before an item acts, so that a dialog that it opens knows where to return the focus. */
const GiveFocusBack = createContext<() => void>(() => {});

export function Menu({ label, trigger, align = 'end', returnFocus, children, ...state }: MenuProps): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const giveFocusBack = returnFocus ?? (() => button.current?.focus());
  return (
    // A modal one injects a style element, which the page's policy refuses.
    <DropdownMenu.Root modal={false} {...state}>
      <DropdownMenu.Trigger asChild ref={button}>
        {trigger}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          aria-label={label}
          aria-labelledby={undefined}
          align={align}
          sideOffset={2}
          collisionPadding={8}
          loop
          onEscapeKeyDown={giveFocusBack}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          <GiveFocusBack value={giveFocusBack}>{children}</GiveFocusBack>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface MenuItemProps extends ComponentProps<typeof DropdownMenu.Item> {
  icon: LucideIcon;
  isDanger?: boolean;
}

export function MenuItem({ icon: Icon, isDanger, onSelect, children, ...rest }: MenuItemProps): ReactNode {
  const giveFocusBack = use(GiveFocusBack);
  return (
    <DropdownMenu.Item
      className="menu-item"
      data-danger={isDanger}
      onSelect={(event) => {
        giveFocusBack();
        onSelect?.(event);
      }}
      {...rest}
    >
      <Icon size={15} />
      {children}
    </DropdownMenu.Item>
  );
}

interface MenuChoicesProps<Value> {
  labels: Record<Value & string, string>;
  value: Value;
  onChange(value: Value): void;
}

export function MenuChoices<Value extends string>({ labels, value, onChange }: MenuChoicesProps<Value>): ReactNode {
  const giveFocusBack = use(GiveFocusBack);
  return (
    <DropdownMenu.RadioGroup value={value} onValueChange={(chosen) => onChange(chosen as Value)}>
      {Object.entries<string>(labels).map(([choice, label]) => (
        <DropdownMenu.RadioItem key={choice} value={choice} className="menu-item" onSelect={giveFocusBack}>
          <Check size={15} />
          {label}
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}

export const MenuSeparator = (): ReactNode => <DropdownMenu.Separator className="menu-separator" />;
