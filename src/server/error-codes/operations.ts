// Operations that share their errors, by `operationId`.

export const SIGNING_UP = ['beginSignUp', 'finishCeremony'];
export const ASSERTING = ['finishCeremony', 'reauthenticate'];
export const ANSWERING = ['answerRequest', 'answerRequestWrapped'];
export const CREATING = ['createTransaction', 'splitBill'];
export const TRADING = ['buyItem', 'closeOrder'];
export const PAYING = ['createTransaction', 'refund', ...ANSWERING, ...TRADING];
export const MINTING = ['grant', 'charge', 'reset'];
export const UNDOING = ['undoGrant', 'undoCharge'];
export const CHANGING_STANDING_ORDERS = ['changeStandingOrder', 'changeMintStandingOrder'];
export const RELATING = ['setRelationship', 'setFriendship'];
