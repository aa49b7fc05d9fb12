/** Every event of an SDK's stream, without the heartbeats, which repeat an id. */
export async function allEvents<Event extends object>(stream: PromiseLike<AsyncIterable<Event>>): Promise<Event[]> {
  const events: Event[] = [];
  const idOf = (event?: Event) => (event && 'event_id' in event ? event.event_id : undefined);
  for await (const event of await stream) if (idOf(event) !== idOf(events.at(-1))) events.push(event);
  return events;
}
