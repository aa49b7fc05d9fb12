import { useEffect, useMemo, useState } from 'react';
import { useSession } from '../session/session.js';
import { Follower, type Following } from './follow.js';

export function useLiveRun(id: string): Following & { follow: () => void } {
  const { client } = useSession();
  const [following, setFollowing] = useState<Following>({});
  const follower = useMemo(() => new Follower(client, id, setFollowing), [client, id]);

  useEffect(() => {
    // A browser opens only six connections to a server, so tabs out of sight give theirs up.
    const onVisibility = () => (document.hidden ? follower.stop() : follower.start());
    onVisibility();
    document.addEventListener('visibilitychange', onVisibility);
    return () => {
      document.removeEventListener('visibilitychange', onVisibility);
      follower.stop();
    };
  }, [follower]);
  return { ...following, follow: () => follower.start() };
}
