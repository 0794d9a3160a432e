// The typed client's declarations lead here, so it must import nothing of the server's.

export interface PushedPerson {
  id: number;
  username: string;
  displayName: string;
  deleted?: boolean;
}

/** The fields of a notification that tell nothing of an amount or a note. */
export interface PushedNotification {
  id: number;
  type: string;
  actor: PushedPerson;
  by?: PushedPerson;
  account?: PushedPerson;
  transaction?: { id: number; orderID?: number; refundOf?: number; standingOrderID?: number };
  comment?: { id: number };
  standingOrder?: { id: number; action: 'pay' | 'request' | 'grant' | 'charge' };
}

/** The JSON that a browser's service worker receives. Long names and notes are cut short. */
export interface PushMessage {
  /** That of the subscription, if it has one. */
  language?: string;
  siteName: string;
  /** A test has none. */
  notification?: PushedNotification;
  /** Only for a subscription with `showsDetails`. After a reset, the amount is the new balance. */
  details?: { currencySign: string; amount?: number; note?: string };
}
