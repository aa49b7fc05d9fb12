/** A server or a tool failed. The message is Muster's own, so it is the same each time. */
export class McpFailure extends Error {
  constructor(
    message: string,
    /** The server's words, without credentials. */
    readonly said = '',
  ) {
    super(message);
  }

  get inFull(): string {
    return this.said ? `${this.message} It said: ${this.said}` : this.message;
  }
}
