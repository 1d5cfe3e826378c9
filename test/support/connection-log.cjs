// Preloaded into the command line: prints where each socket is aimed, and lets only loopback ones connect.
const { Socket } = require('node:net');

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  const { host, port } = args.flat()[0];
  process.stderr.write(`connect ${host}:${port}\n`);
  return host === '127.0.0.1' ? connect.apply(this, args) : this.destroy(new Error('Not loopback'));
};
