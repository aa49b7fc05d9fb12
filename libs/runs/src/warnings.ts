import { describeUnread, type UnreadPages, type Warning } from '#contract';

/** One wording of a type of warning. */
export interface StoredWarning extends Warning {
  /** Warnings of other wordings that came when the type had no room for them. */
  unshown?: number;
}

const WORDINGS_A_TYPE = 25;
/** A type with more wordings than this is shown as one warning. */
const SHOWN_SINGLY = 3;

/** Each type has room of its own, so that no number of routine warnings can crowd out a grave one. */
export function addWarning(warnings: StoredWarning[], { type, message }: Warning): StoredWarning[] {
  const alike = warnings.filter((warning) => warning.type === type);
  const same = alike.find((warning) => warning.message === message);
  if (same) return warnings.with(warnings.indexOf(same), { ...same, count: (same.count ?? 1) + 1 });
  const last = alike[WORDINGS_A_TYPE - 1];
  if (last) return warnings.with(warnings.indexOf(last), { ...last, unshown: (last.unshown ?? 0) + 1 });
  return [...warnings, { type, message }];
}

/** The count of unread pages keeps changing, so its warning is not stored with the others. */
export function warningsOf({ warnings, unread }: { warnings: StoredWarning[]; unread: UnreadPages }): Warning[] {
  const grouped = warnings.flatMap((warning) => {
    const alike = warnings.filter(({ type }) => type === warning.type);
    if (alike.length <= SHOWN_SINGLY) return warning;
    return warning === alike[0] ? joined(warning.type, alike) : [];
  });
  if (Object.keys(unread).length === 0) return grouped;
  return [...grouped, { type: 'pages_unread', message: describeUnread(unread) }];
}

function joined(type: string, alike: StoredWarning[]): Warning {
  const unshown = alike.reduce((sum, warning) => sum + (warning.unshown ?? 0), 0);
  const messages = [...alike.map(({ message }) => message), ...(unshown > 0 ? [`And ${unshown} more.`] : [])];
  return { type, message: messages.join(' '), count: alike.reduce((sum, { count = 1 }) => sum + count, unshown) };
}
