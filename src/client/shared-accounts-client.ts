export class SharedAccountsClient {}
