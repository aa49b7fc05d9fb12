import { apiUrl, RUNS } from '../api/client.js';
import { curlCommand } from '../api/curl.js';
import { Dialog } from './dialog.js';

export function CurlDialog({ input, onClose }: { input: object; onClose: () => void }) {
  const command = curlCommand(apiUrl(RUNS), input);
  async function copy() {
    try {
      await navigator.clipboard.writeText(command);
    } catch (cause) {
      // Plain HTTP has no clipboard, except on loopback.
      throw new Error('The browser did not allow copying. Select the command and copy it yourself.', { cause });
    }
  }
  return (
    <Dialog title="Start this run with curl" action="Copy" submit={copy} onClose={onClose}>
      <p className="muted">
        Set <code>MUSTER_API_KEY</code> in your shell first. The command does not hold your key.
      </p>
      <pre tabIndex={0}>{command}</pre>
    </Dialog>
  );
}
