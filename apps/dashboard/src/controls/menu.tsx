import type { LucideIcon } from 'lucide-react';
import { type KeyboardEvent, useEffect, useRef, useState } from 'react';
import { Button, type ButtonProps } from './button.js';

export interface MenuItem {
  text: string;
  icon?: LucideIcon;
  disabled?: boolean;
  act: () => unknown;
}

type MenuProps = Pick<ButtonProps, 'kind' | 'icon' | 'label'> & { text?: string; note?: string; items: MenuItem[] };

export function Menu({ text, note, items, ...button }: MenuProps) {
  const [isOpen, setOpen] = useState(false);
  const box = useRef<HTMLDivElement>(null);
  const choices = () => [...(box.current?.querySelectorAll<HTMLElement>('[role=menuitem]:enabled') ?? [])];
  const close = () => {
    setOpen(false);
    box.current?.querySelector('button')?.focus();
  };

  useEffect(() => {
    if (!isOpen) return;
    choices()[0]?.focus();
    // Not blur, because Safari does not focus a button that is clicked.
    const leave = ({ target }: Event) => box.current?.contains(target as Node) || setOpen(false);
    const watch = new AbortController();
    for (const type of ['pointerdown', 'focusin']) addEventListener(type, leave, watch);
    return () => watch.abort();
  }, [isOpen]);

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Escape') close();
    if (!step) return;
    event.preventDefault();
    const all = choices();
    all.at((all.indexOf(event.target as HTMLElement) + step) % all.length)?.focus();
  }

  return (
    <div className="menu" ref={box} onKeyDown={onKeyDown}>
      <Button {...button} aria-haspopup="menu" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {text && <span className="clip">{text}</span>}
      </Button>
      {isOpen && (
        <div role="menu">
          {note && <p className="hint">{note}</p>}
          {items.map(({ text, icon: Icon, disabled, act }) => (
            <button
              key={text}
              role="menuitem"
              disabled={disabled}
              onClick={() => {
                close();
                act();
              }}
            >
              {Icon && <Icon />}
              {text}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
