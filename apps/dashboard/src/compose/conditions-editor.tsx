import { Plus, X } from 'lucide-react';
import { LIMITS, type MatchCondition } from '#contract';
import { Button } from '../controls/button.js';

interface ConditionsEditorProps {
  conditions: MatchCondition[];
  onChange: (conditions: MatchCondition[]) => void;
}

export function ConditionsEditor({ conditions, onChange }: ConditionsEditorProps) {
  return (
    <div className="conditions">
      {conditions.map((condition, index) => {
        const edit = (part: Partial<MatchCondition>) => onChange(conditions.with(index, { ...condition, ...part }));
        return (
          <div key={index} className="condition">
            <textarea
              aria-label={`Condition ${index + 1}`}
              placeholder="What every match must be or do"
              rows={1}
              required
              autoFocus={!condition.description}
              maxLength={LIMITS.descriptionChars}
              value={condition.description}
              onChange={({ target }) => edit({ description: target.value })}
            />
            <input
              aria-label={`Column name ${index + 1}`}
              title="The name of its column"
              placeholder="Column name"
              maxLength={LIMITS.fieldNameChars}
              value={condition.name}
              onChange={({ target }) => edit({ name: target.value })}
            />
            <Button
              kind="quiet"
              icon={X}
              label={`Remove condition ${index + 1}`}
              disabled={conditions.length === 1}
              onClick={() => onChange(conditions.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <Button
        kind="quiet"
        icon={Plus}
        disabled={conditions.length >= LIMITS.conditions}
        onClick={() => onChange([...conditions, { name: '', description: '' }])}
      >
        Add a condition
      </Button>
    </div>
  );
}
