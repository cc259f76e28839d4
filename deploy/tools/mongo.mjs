// Serves MongoDB's protocol from memory on loopback, until standard input closes. It is not MongoDB.
import { CongoServer } from '../../artifacts/tools/mongo/package/dist_ts/congodb/index.js';

// It sorts strings by locale. MongoDB, without a collation, sorts them by their bytes.
String.prototype.localeCompare = function (other) {
  return Buffer.compare(Buffer.from(String(this)), Buffer.from(other));
};

await new CongoServer({ host: '127.0.0.1', port: Number(process.argv[2]), storage: 'memory' }).start();
console.log('ready');
process.stdin.on('end', () => process.exit()).resume();
