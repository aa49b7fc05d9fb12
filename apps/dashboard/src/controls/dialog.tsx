import { type ReactNode, useEffect, useId, useRef } from 'react';
import { useChange } from '../api/use-api.js';
import { Button } from './button.js';
import { Notice } from './states.js';

interface DialogProps {
  title: string;
  /** The words on the button that submits. */
  action: string;
  isDangerous?: boolean;
  /** Gets the trimmed text of a field by its name. If it fails, the dialog stays open and says why. */
  submit: (field: (name: string) => string) => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

export function Dialog({ title, action, isDangerous, submit, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  const change = useChange((form: FormData) => submit((name) => ((form.get(name) ?? '') as string).trim()));
  const close = () => dialog.current?.close();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby={heading} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          change.mutate(new FormData(event.currentTarget), { onSuccess: close });
        }}
      >
        <h2 id={heading}>{title}</h2>
        {children}
        {change.error && <Notice tone="bad">{change.error.message}</Notice>}
        <div className="row end">
          <Button onClick={close}>Close</Button>
          <Button kind={isDangerous ? 'danger' : 'primary'} type="submit" busy={change.isPending}>
            {action}
          </Button>
        </div>
      </form>
    </dialog>
  );
}
