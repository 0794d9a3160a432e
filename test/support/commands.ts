import { actingAs, OPERATOR } from '../../src/actors/actor.ts';
import { changeMember } from '../../src/organising/members/changing.ts';
import { MintOperation } from '../../src/organising/money/mint-operation.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { CommandQueue } from '../../src/payments/commands/queue.ts';

/** A queue of commands with no HTTP in front of it. Up to 32 that are submitted in one turn are sure to share a batch. */
export function queueOn(database, options = {}) {
  const queue = new CommandQueue(database, options);
  return {
    submit: (command) => queue.submit(command),
    create: (userId, input, key?) => queue.submit(CreateTransaction.from(actingAs(userId), input, key)),
    async grant(userIds, amount, note) {
      const recipients = { scope: 'people', groupName: null, userIds };
      return (await queue.submit(new MintOperation(OPERATOR, { kind: 'grant', amount, note, recipients })))
        .balances;
    },
  };
}

/** As the command line does it. */
export const setSuspended = ({ database }, { id }, suspended: boolean) =>
  changeMember(database, OPERATOR, id, { suspended });

export const setRole = ({ database }, { id }, role: string) => changeMember(database, OPERATOR, id, { role });
