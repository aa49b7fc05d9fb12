import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { useSession } from '../session/session.js';

export interface ButtonProps extends ComponentProps<'button'> {
  kind?: 'plain' | 'primary' | 'quiet' | 'danger';
  icon?: LucideIcon;
  /** For a button that shows only its icon. */
  label?: string;
  busy?: boolean;
}

export function Button({ kind = 'plain', icon: Icon, label, busy, disabled, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      className={`button ${kind}${children ? '' : ' square'}`}
      aria-label={label}
      title={label}
      disabled={busy === true || disabled}
      {...rest}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

/** A button for something that a read-only key may not do. */
export function WriteButton(props: ButtonProps) {
  return <Button {...props} {...(!useSession().canWrite && { disabled: true, title: 'This key is read-only.' })} />;
}
