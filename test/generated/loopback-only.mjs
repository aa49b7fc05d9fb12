import { Socket } from 'node:net';

// Loaded into the server under test, in case it takes some generated text for a host name. The connection then fails
// before anything is looked up or sent, and stderr says so.

const { connect } = Socket.prototype;

Socket.prototype.connect = function (...args) {
  const [first, second] = Array.isArray(args[0]) ? args[0] : args;
  const host = typeof first === 'object' ? first.host : second;
  if (host === '127.0.0.1' || host === 'site.localhost') return connect.apply(this, args);
  process.stderr.write(`Fenced off: ${host}\n`);
  this.connecting = true;
  process.nextTick(() => this.destroy(Object.assign(new Error(`No way to ${host}`), { code: 'ENOTFOUND' })));
  return this;
};
