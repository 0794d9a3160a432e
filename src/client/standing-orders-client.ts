export class StandingOrdersClient {}
