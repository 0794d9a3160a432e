import { type Caller, ok } from './caller.ts';

export const listItem = async (seller: Caller, more = {}) =>
  (await ok(seller.post('/items', { name: 'Tea', price: 2.5, ...more }))).item;

export const buy = (buyer: Caller, { id, price }, more = {}, headers = {}) =>
  buyer.post(`/items/${id}/buy`, { price, ...more }, headers);

export const closeOrder = (seller: Caller, { id }, action: string, more = {}, headers = {}) =>
  seller.send('PUT', `/orders/${id}`, { action, ...more }, headers);

export const stockOf = async (viewer: Caller, { id }) => (await ok(viewer.get(`/items/${id}`))).item.stock;
