export class ShopClient {}
