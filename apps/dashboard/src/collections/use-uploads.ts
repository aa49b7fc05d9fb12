import { useQueryClient } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { LIMITS, type UploadReply } from '#contract';
import { useSession } from '../session/session.js';

export const MOST_MIB = LIMITS.uploadBytes / 2 ** 20;

export interface Upload {
  file: File;
  reply?: UploadReply;
  error?: string;
}

/** Files go one at a time, and one that is refused does not stop the rest. */
export function useUploads(): { uploads: Upload[]; add: (collection: string, files: File[]) => void } {
  const { client } = useSession();
  const cache = useQueryClient();
  const [uploads, setUploads] = useState<Upload[]>([]);
  const queue = useRef(Promise.resolve());

  async function send(collection: string, file: File): Promise<Upload> {
    if (file.size > LIMITS.uploadBytes) return { file, error: `A file may be at most ${MOST_MIB} MiB. Split it up.` };
    // A dropped folder looks like a file until it is read.
    const bytes = await file.arrayBuffer().catch(() => null);
    if (!bytes) return { file, error: 'This cannot be read. If it is a folder, drop the files inside it.' };
    const path = `collections/${collection}/documents?filename=${encodeURIComponent(file.name)}`;
    return client.post<UploadReply>(path, new Blob([bytes])).then(
      (reply) => ({ file, reply }),
      (error: unknown) => ({ file, error: (error as Error).message }),
    );
  }

  function add(collection: string, files: File[]): void {
    setUploads((earlier) => [...files.map((file) => ({ file })), ...earlier]);
    for (const file of files) {
      queue.current = queue.current.then(async () => {
        const outcome = await send(collection, file);
        setUploads((all) => all.map((upload) => (upload.file === file ? outcome : upload)));
        void cache.invalidateQueries({ queryKey: ['collections'] });
      });
    }
  }
  return { uploads, add };
}
