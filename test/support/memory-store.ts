import { COLLECTIONS, DuplicateRecordError } from '../../src/accounts/index.ts';

function meets(value, condition) {
  if (value === null) return false;
  if (typeof condition !== 'object') return value === condition;
  if ('oneOf' in condition) return condition.oneOf.includes(value);
  return 'above' in condition ? value > condition.above : value < condition.below;
}

function recordsOn(data, nextId) {
  const matching = (collection, where) =>
    data[collection].filter((record) =>
      Object.entries(where).every(([field, condition]) => meets(record[field], condition)),
    );
  return {
    async find(collection, where, { limit = Number.POSITIVE_INFINITY, skip = 0, newestFirst = false } = {}) {
      const found = structuredClone(matching(collection, where));
      return (newestFirst ? found.reverse() : found).slice(skip, skip + limit);
    },
    async insert(collection, given) {
      const { key, unique } = COLLECTIONS[collection];
      const record = structuredClone(key === 'id' ? { ...given, id: nextId() } : given);
      for (const field of [key, ...unique])
        if (matching(collection, { [field]: record[field] }).length > 0)
          throw new DuplicateRecordError(field);
      data[collection].push(record);
      return record.id ?? 0;
    },
    update: async (collection, where, changes) =>
      matching(collection, where).map((record) => Object.assign(record, changes)).length,
    async delete(collection, where) {
      const doomed = matching(collection, where);
      data[collection] = data[collection].filter((record) => !doomed.includes(record));
      return doomed.length;
    },
    lockUser: async (id) => structuredClone(matching('users', { id })[0]),
    native: 'memory',
  };
}

/** A store that has nothing to do with SQL, written from the interface alone. Its transactions run one at a time. */
export function memoryStore({ takesTurns = true, rollsBack = true } = {}) {
  let data = Object.fromEntries(Object.keys(COLLECTIONS).map((collection) => [collection, []]));
  let lastId = 0;
  let turn = Promise.resolve();
  async function run(work) {
    const draft = rollsBack ? structuredClone(data) : data;
    const result = await work(recordsOn(draft, () => ++lastId));
    data = draft;
    return result;
  }
  function transaction(work) {
    if (!takesTurns) return run(work);
    const result = turn.then(() => run(work));
    turn = result.catch(() => {});
    return result;
  }
  const alone =
    (method) =>
    (...args) =>
      transaction((records) => records[method](...args));
  return {
    transaction,
    find: alone('find'),
    insert: alone('insert'),
    update: alone('update'),
    delete: alone('delete'),
    purge: alone('delete'),
  };
}
