/** A POSIX shell command for a POST. It names the key's variable, so the text is safe to share. */
export function curlCommand(url: string, body: object): string {
  return [
    `curl ${quoted(url)}`,
    '-H "x-api-key: $MUSTER_API_KEY"',
    "-H 'content-type: application/json'",
    `--data-raw ${quoted(JSON.stringify(body, null, 2))}`,
  ].join(' \\\n  ');
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
