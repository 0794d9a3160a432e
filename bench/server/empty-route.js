// The yardstick: Fastify with one route that parses a body and does nothing. Plain JavaScript, as the built server is.
import Fastify from 'fastify';

await Fastify()
  .post('/', async () => ({ ok: true }))
  .listen({ host: '127.0.0.1', port: Number(process.env.PORT) });
console.log('The empty route is running.');
