import type { GroupChange } from '../../../../../src/client/index.ts';
import { type Action, type ActionOptions, useAction } from '../../../parts/use-action.ts';
import { admin } from '../queries.ts';

const LARGEST_PAGE = 500;

/** Reads only the part of the group in which these people's ids lie. */
async function countInGroup({ group, userIDs }: GroupChange): Promise<number> {
  const highest = Math.max(...userIDs);
  let count = 0;
  let lastUserID = Math.min(...userIDs) - 1;
  while (lastUserID < highest) {
    const { members } = await admin.listMembers({
      group,
      lastUserID: lastUserID || undefined,
      limit: LARGEST_PAGE,
    });
    count += members.filter(({ id }) => userIDs.includes(id)).length;
    lastUserID = members[LARGEST_PAGE - 1]?.id ?? highest;
  }
  return count;
}

export function useGroupChange(
  options: Pick<ActionOptions<GroupChange, number>, 'onDone' | 'success'>,
): Action<GroupChange> {
  return useAction({
    send: (change: GroupChange) => admin.changeGroup(change),
    tookEffect: async (change) =>
      (await countInGroup(change)) === (change.action === 'add' ? change.userIDs.length : 0),
    ...options,
  });
}
