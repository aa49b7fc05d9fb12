import { type ComponentProps, type ReactNode } from 'react';
import { LIMITS } from '#contract';

export function Field({ label, hint, children }: { label: string; hint?: ReactNode; children: ReactNode }) {
  return (
    <div className="field">
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}

export function DollarInput(props: ComponentProps<'input'>) {
  return <input type="number" min={0} max={LIMITS.runCostUsd} step="any" placeholder="No cap" {...props} />;
}

export function WebhookInput(props: ComponentProps<'input'>) {
  return <input type="url" maxLength={LIMITS.urlChars} placeholder="https://example.com/hook" {...props} />;
}
