// Intersects two sets that share one name, by ECDH, and prints the seconds and the bytes.
const load = require('@openmined/psi.js');

async function main(size) {
  const psi = await load();
  const names = (first) => Array.from({ length: size }, (_, i) => `sku${first + i}`);
  const start = process.hrtime.bigint();
  const client = psi.client.createWithNewKey(true);
  const server = psi.server.createWithNewKey(true);
  const setup = server.createSetupMessage(1e-9, size, names(size - 1), psi.dataStructure.GCS);
  const request = client.createRequest(names(0));
  const response = server.processRequest(request);
  const common = client.getIntersection(setup, response);
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  if (common.length !== 1 || common[0] !== size - 1) throw new Error('a wrong answer');
  const bytes = [setup, request, response].reduce((sum, m) => sum + m.serializeBinary().length, 0);
  console.log(seconds, bytes);
}

main(Number(process.argv[2]));
