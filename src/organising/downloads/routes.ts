import type { FastifyRequest } from 'fastify';
import { signInOf } from '../../accounts/http/access.ts';
import { requireRecentCheck } from '../../accounts/sessions/callers.ts';
import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import { CsvFile, sendCsv } from '../../payments/statement/csv.ts';
import type { OrganisingServices } from '../services.ts';
import { Backups } from './backups.ts';
import { openBalances } from './balances.ts';
import { openMovements } from './movements.ts';
import { refuseForeignDownload } from './recording.ts';
import { BackupFile, BalancesQuery, MovementsQuery } from './schemas.ts';

const tags = ['Console: downloads'];

export function addDownloadRoutes(api: Api, services: OrganisingServices): void {
  const { database, accounts, heavyReads } = services;
  const backups = new Backups(database, services.allowsBackupDownload);
  api.addHook('preClose', async () => backups.stop());
  api.addHook('onClose', async () => backups.stop());
  const download = {
    config: { permission: 'organise', isCostly: true },
    exposeHeadRoute: false,
    preHandler: async ({ headers }: FastifyRequest) => refuseForeignDownload(accounts.origins, headers),
  } as const;

  api.get(
    '/admin/balances.csv',
    {
      ...download,
      schema: {
        tags,
        operationId: 'getBalances',
        summary: "Download everyone's balance, or a group's",
        querystring: BalancesQuery,
        response: { 200: CsvFile },
      },
    },
    async (request, reply) => {
      const actor = actorOf(request);
      const throttle = heavyReads.throttleFor(actor.accountId, reply);
      return sendCsv(reply, await openBalances(database, actor, request.query, throttle), 'balances');
    },
  );

  api.get(
    '/admin/movements.csv',
    {
      ...download,
      schema: {
        tags,
        operationId: 'getSiteMovements',
        summary:
          "Download the mint's movements, and the payments that were overseen, reported or made by a reversal",
        querystring: MovementsQuery,
        response: { 200: CsvFile },
      },
    },
    async (request, reply) => {
      const actor = actorOf(request);
      const throttle = heavyReads.throttleFor(actor.accountId, reply);
      const csv = await openMovements(database, actor, request.query, throttle);
      return sendCsv(reply, csv, 'movements', request.query);
    },
  );

  api.get(
    '/admin/backup',
    {
      ...download,
      schema: {
        tags,
        operationId: 'getBackup',
        summary:
          'Download a backup, if `BACKUP_DOWNLOAD` allows it. Needs a passkey check from the last 5 minutes',
        response: { 200: BackupFile },
      },
    },
    async (request, reply) => {
      // Nobody is asked for their passkey only to be refused afterwards.
      backups.checkAllowed();
      requireRecentCheck(signInOf(request));
      const file = await backups.open(actorOf(request));
      const day = new Date().toISOString().slice(0, 10);
      reply.header('content-disposition', `attachment; filename="tessera-${day}.jsonl.gz"`);
      return reply.type('application/gzip').send(file);
    },
  );
}
