import { type ReactNode, useId } from 'react';

interface ChoiceProps<T> {
  label: string;
  look: 'segments' | 'tiles';
  value: T;
  options: { value: T; content: ReactNode }[];
  onChange: (value: T) => void;
}

/** Radio buttons in another dress, so the keyboard works as it does on those. */
export function Choice<T extends string>({ label, look, value, options, onChange }: ChoiceProps<T>) {
  const name = useId();
  return (
    <div className={look} role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option.value}>
          <input type="radio" name={name} checked={option.value === value} onChange={() => onChange(option.value)} />
          {option.content}
        </label>
      ))}
    </div>
  );
}
