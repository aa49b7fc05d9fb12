import { useMutation } from '@tanstack/react-query';
import { Download, LoaderCircle } from 'lucide-react';
import type { ExportFormat } from '#contract';
import { useSession } from '../session/session.js';
import { Menu } from './menu.js';

const FORMATS: [ExportFormat, string][] = [
  ['csv', 'CSV'],
  ['xlsx', 'Excel'],
  ['jsonl', 'JSON Lines'],
];

interface ExportMenuProps {
  /** The API path of a run or a monitor. */
  path: string;
  onError: (error: Error | null) => void;
}

export function ExportMenu({ path, onError }: ExportMenuProps) {
  const { client } = useSession();
  const download = useMutation({
    // A plain link could carry the key only in its address.
    async mutationFn({ format, status }: { format: ExportFormat; status: string }) {
      const file = await (await client.send(`${path}/export?format=${format}&status=${status}`)).blob();
      const href = URL.createObjectURL(file);
      Object.assign(document.createElement('a'), { href, download: `${path.replace(/.*\//, '')}.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
    onSettled: (_, error) => onError(error),
  });
  const items = Object.entries({ matched: 'Matches', all: 'All rows' }).flatMap(([status, rows]) =>
    FORMATS.map(([format, name]) => ({ text: `${rows} as ${name}`, act: () => download.mutate({ format, status }) })),
  );
  return <Menu icon={download.isPending ? LoaderCircle : Download} text="Export" items={items} />;
}
