import { StandingOrdersClient } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';

export const standingOrders: StandingOrdersClient = new StandingOrdersClient(tessera);
