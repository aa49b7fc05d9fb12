import { describeUnread, type UnreadPages, type Warning } from '#contract';

/** One wording of a type of warning. */
export interface StoredWarning extends Warning {
  /** Warnings of other wordings that came when the type had no room for them. */
  unshown?: number;
}

const WORDINGS_A_TYPE = 25;

/** Each type has room of its own, so that no number of routine warnings can crowd out a grave one. */
export function addWarning(warnings: StoredWarning[], { type, message }: Warning): StoredWarning[] {
  const alike = warnings.filter((warning) => warning.type === type);
  const same = alike.find((warning) => warning.message === message);
  if (same) return warnings.with(warnings.indexOf(same), { ...same, count: (same.count ?? 1) + 1 });
  const last = alike[WORDINGS_A_TYPE - 1];
  if (last) return warnings.with(warnings.indexOf(last), { ...last, unshown: (last.unshown ?? 0) + 1 });
  return [...warnings, { type, message }];
}

/** One a type. The count of unread pages keeps changing, so its warning is not stored with the others. */
export function warningsOf({ warnings, unread }: { warnings: StoredWarning[]; unread: UnreadPages }): Warning[] {
  const grouped = [...new Set(warnings.map(({ type }) => type))].map((type) => {
    const alike = warnings.filter((warning) => warning.type === type);
    const unshown = alike.reduce((sum, warning) => sum + (warning.unshown ?? 0), 0);
    const count = alike.reduce((sum, warning) => sum + (warning.count ?? 1), unshown);
    const messages = [...alike.map(({ message }) => message), ...(unshown > 0 ? [`And ${unshown} more.`] : [])];
    return { type, message: messages.join(' '), ...(count > 1 && { count }) };
  });
  if (Object.keys(unread).length === 0) return grouped;
  return [...grouped, { type: 'pages_unread', message: describeUnread(unread) }];
}
