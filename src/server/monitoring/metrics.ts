import { createServer, type Server } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { withoutPatterns } from '../../api/replaceable.ts';
import { packageVersion } from '../version.ts';

const BUCKETS_SECONDS = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5];
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']);
const MAX_SCRAPERS = 16;
const SCRAPER_SILENCE_MS = 10_000;

/**
 * Measures an app that is not ready yet. Gives a server of its own for `/metrics`, so that no proxy in front of the
 * app can expose it. It does not listen yet, and closes with the app.
 */
export function createMetricsServer(app: FastifyInstance): Server {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  describeServer(app, [registry]);
  measureRequests(app, [registry]);

  const server = createServer(async ({ method, url = '' }, response) => {
    if (!/^\/metrics(\?|$)/.test(url) || (method !== 'GET' && method !== 'HEAD'))
      return void response.writeHead(404).end('Only GET /metrics is served here.\n');
    try {
      const text = await registry.metrics();
      response.writeHead(200, { 'content-type': registry.contentType }).end(text);
    } catch (error) {
      app.log.error({ err: error }, 'could not collect the metrics');
      response.writeHead(500).end();
    }
  });
  server.maxConnections = MAX_SCRAPERS;
  server.timeout = SCRAPER_SILENCE_MS;
  app.addHook('onClose', async () => server.close().closeAllConnections());
  return server;
}

function describeServer({ server }: FastifyInstance, registers: Registry[]): void {
  const help = 'Always 1, with the version that is running.';
  new Gauge({ name: 'tessera_build_info', help, labelNames: ['version'], registers }).set(
    { version: packageVersion() },
    1,
  );
  const connections = new Gauge({
    name: 'tessera_http_connections',
    help: 'Open connections, with the idle ones and the notification streams.',
    registers,
  });
  server.on('connection', (socket) => {
    connections.inc();
    socket.once('close', () => connections.dec());
  });
}

function measureRequests(app: FastifyInstance, registers: Registry[]): void {
  const requests = new Counter({
    name: 'tessera_http_requests_total',
    help: 'Requests that were answered in full.',
    labelNames: ['method', 'route', 'status'],
    registers,
  });
  const durations = new Histogram({
    name: 'tessera_http_request_duration_seconds',
    help: 'From the start of a request to the end of its answer, for all but notification streams.',
    labelNames: ['method', 'route'],
    buckets: BUCKETS_SECONDS,
    registers,
  });
  // Labels come from the routes' patterns, so a caller can neither add a series nor put a name into one.
  app.addHook('onResponse', (request, reply, done) => {
    const method = METHODS.has(request.method) ? request.method : 'other';
    const route = withoutPatterns(request.routeOptions.url ?? 'unmatched');
    requests.inc({ method, route, status: reply.statusCode });
    if (reply.getHeader('content-type') !== 'text/event-stream')
      durations.observe({ method, route }, reply.elapsedTime / 1000);
    done();
  });
}
