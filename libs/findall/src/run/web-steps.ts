import { type Backlog, ofKind, owedIn, type Release, type StepGroup, topUp } from './backlog.js';
import { allowance, areComplementary, type Bettor, chance } from './odds.js';

const IDENTIFIED_AT_ONCE = 16;
const READ_AT_ONCE = 6;
const SEARCHED_AT_ONCE = 2;
/** In judging windows. */
const NAMES_HELD_BACK = 4;

export interface Hunt extends Bettor {
  /** Searching has dried up, so the prospects that were held back get their turn. */
  longShots: boolean;
  /** Candidates that should be with the judge, that are, and how many more are worth having. */
  window: number;
  undecided: number;
  room: number;
}

/** Each stage of discovery runs only while the stages after it are short of work, so that little is found in vain. */
export function webSteps(hunt: Hunt, backlog: Backlog): Release[] {
  const { window, undecided, room } = hunt;
  const worthwhile = hunt.longShots ? bestLongShots(hunt, backlog) : goodBets(hunt, backlog);
  const owed = (...kinds: StepGroup['kind'][]) => owedIn(ofKind(worthwhile, ...kinds));

  // A bare name costs a search to judge, so it is held back while pages that may link to it are still to be read.
  const takesNames = owed('identify', 'search', 'read') === 0 || owed('admit') >= NAMES_HELD_BACK * window;
  const isShort = undecided + owed('identify') < window && !takesNames;
  const prospects = [...ofKind(worthwhile, 'identify'), ...(takesNames ? ofKind(worthwhile, 'admit') : [])];
  // The next searches are chosen by what the last ones brought, so those must have been judged.
  const isIdle = undecided + owed('search', 'read', 'identify', 'admit') === 0;
  return [
    ...topUp(prospects, Math.min(room, IDENTIFIED_AT_ONCE)),
    ...topUp(ofKind(worthwhile, 'read'), isShort ? READ_AT_ONCE : 0),
    ...topUp(ofKind(worthwhile, 'search'), isShort && owed('read') < READ_AT_ONCE ? SEARCHED_AT_ONCE : 0),
    ...topUp(ofKind(worthwhile, 'explore'), isIdle ? 1 : 0),
  ];
}

/**
 * The backlog without its long shots, best first. A list of long shots is still read on if its names may turn up among
 * other long shots, since reading a name costs a small part of what judging it does.
 */
function goodBets(hunt: Hunt, backlog: Backlog): Backlog {
  const left = (fits: number) =>
    ofKind(backlog, 'identify', 'admit').reduce(
      (count, group) => count - (group.fits === fits ? group.open : 0),
      allowance(hunt, fits),
    );
  const heldBack = backlog.flatMap(({ fits, waiting }) =>
    fits !== null && waiting > 0 && left(fits) <= 0 ? fits : [],
  );
  return bestFirst(hunt, backlog).map((group) => {
    const { kind, fits, waiting } = group;
    if (fits === null) return group;
    if (kind !== 'read') return { ...group, waiting: Math.max(0, Math.min(waiting, left(fits))) };
    return left(fits) > 0 || heldBack.some((other) => areComplementary(fits, other)) ? group : { ...group, waiting: 0 };
  });
}

function bestLongShots(hunt: Hunt, backlog: Backlog): Backlog {
  const groups = bestFirst(hunt, backlog);
  const best = groups.find(({ fits, waiting }) => fits !== null && waiting > 0)?.fits;
  return groups.map((group) => (group.fits === null || group.fits === best ? group : { ...group, waiting: 0 }));
}

/** A search result comes before the rest of a list, since it may be a better list. */
function bestFirst(hunt: Hunt, backlog: Backlog): Backlog {
  const rank = ({ fits }: StepGroup) => (fits === null ? Number.MAX_VALUE : chance(hunt, fits));
  return backlog.toSorted((a, b) => rank(b) - rank(a));
}
