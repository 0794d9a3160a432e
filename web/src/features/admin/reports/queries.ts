import type { Profile, ReportQuery } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { admin, consoleKey } from '../queries.ts';

export const reportsQuery = (viewer: Profile, status: ReportQuery['status']) =>
  pagedQuery(
    consoleKey(viewer, 'reports', status),
    async (limit, lastReportID) => (await admin.listReports({ status, limit, lastReportID })).reports,
  );
