import { type Backlog, ofKind, stepsIn, type Release, type StepGroup, topUp } from '#runs';
import { allowance, areComplementary, type TrackRecord, chance } from './odds.js';

const IDENTIFIED_AT_ONCE = 16;
const READ_AT_ONCE = 6;
const SEARCHED_AT_ONCE = 2;
/** In judging windows. */
const NAMES_HELD_BACK = 4;

export interface WebProgress extends TrackRecord {
  /** Searching has dried up, so the prospects that were held back get their turn. */
  longShots: boolean;
  /** Candidates that should be with the judge, that are, and how many more are worth having. */
  window: number;
  undecided: number;
  room: number;
}

/** Each stage of discovery runs only while the stages after it are short of work, so that little is found in vain. */
export function webSteps(run: WebProgress, backlog: Backlog): Release[] {
  const { window, undecided, room } = run;
  const worthwhile = run.longShots ? bestLongShots(run, backlog) : withoutLongShots(run, backlog);
  const count = (...kinds: StepGroup['kind'][]) => stepsIn(ofKind(worthwhile, ...kinds));

  // A bare name costs a search to judge, so it is held back while pages that may link to it are still to be read.
  const takesNames = count('identify', 'search', 'read') === 0 || count('admit') >= NAMES_HELD_BACK * window;
  const isShort = undecided + count('identify') < window && !takesNames;
  const prospects = [...ofKind(worthwhile, 'identify'), ...(takesNames ? ofKind(worthwhile, 'admit') : [])];
  // The next searches are chosen by what the last ones brought, so those must have been judged.
  const isIdle = undecided + count('search', 'read', 'identify', 'admit') === 0;
  return [
    ...topUp(prospects, Math.min(room, IDENTIFIED_AT_ONCE)),
    ...topUp(ofKind(worthwhile, 'read'), isShort ? READ_AT_ONCE : 0),
    ...topUp(ofKind(worthwhile, 'search'), isShort && count('read') < READ_AT_ONCE ? SEARCHED_AT_ONCE : 0),
    ...topUp(ofKind(worthwhile, 'explore'), isIdle ? 1 : 0),
  ];
}

/**
 * The backlog without its long shots, best first. A list of long shots is still read on if its names may turn up among
 * other long shots, since reading a name costs a small part of what judging it does.
 */
function withoutLongShots(run: WebProgress, backlog: Backlog): Backlog {
  const left = (fits: number) =>
    ofKind(backlog, 'identify', 'admit').reduce(
      (room, group) => room - (group.lane === fits ? group.open : 0),
      allowance(run, fits),
    );
  const heldBack = backlog.flatMap(({ lane: fits, waiting }) =>
    fits !== null && waiting > 0 && left(fits) <= 0 ? fits : [],
  );
  return bestFirst(run, backlog).map((group) => {
    const { kind, lane: fits, waiting } = group;
    if (fits === null) return group;
    if (kind !== 'read') return { ...group, waiting: Math.max(0, Math.min(waiting, left(fits))) };
    return left(fits) > 0 || heldBack.some((other) => areComplementary(fits, other)) ? group : { ...group, waiting: 0 };
  });
}

function bestLongShots(run: WebProgress, backlog: Backlog): Backlog {
  const groups = bestFirst(run, backlog);
  const best = groups.find(({ lane: fits, waiting }) => fits !== null && waiting > 0)?.lane;
  return groups.map((group) => (group.lane === null || group.lane === best ? group : { ...group, waiting: 0 }));
}

/** A search result comes before the rest of a list, since it may be a better list. */
function bestFirst(run: WebProgress, backlog: Backlog): Backlog {
  const rank = ({ lane: fits }: StepGroup) => (fits === null ? Number.MAX_VALUE : chance(run, fits));
  return backlog.toSorted((a, b) => rank(b) - rank(a));
}
