import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { rebuildSearchTerms } from '../../src/database/migrations/011-search-terms.ts';
import { MAX_SEARCH_RESULTS } from '../../src/people/schemas.ts';
import { ok, refused } from '../support/caller.ts';
import { startSite, uniqueName } from '../support/site.ts';

const site = await startSite();
const [viewer, friend] = await site.signUpMany(2);

const readPage = (query, more = {}, caller = viewer) =>
  ok(caller.get(`/profiles?${new URLSearchParams({ query, ...more })}`));
const namesFound = async (query, caller = viewer) =>
  (await readPage(query, {}, caller)).profiles.map(({ displayName }) => displayName);
const signUpAs = (name, username = uniqueName()) => site.visitor().signUp(username, { name });

// biome-ignore format: A line for each name.
const QUERIES_BY_NAME = {
  'Łukasz Żółć': ['lukasz', 'zolc', 'ŁUK', 'lukazs'],
  'Søren Kjærgaard': ['soren', 'soeren', 'kjaergaard', 'kjaer sor'],
  'Siobhán O’Brien': ["o'brien", 'obrien', 'o brien', 'O´Brien', 'brien', "o'brian"],
  'Jürgen Groß': ['gross', 'jurgen', 'juerg', 'GROẞ'],
  'Þóra Guðrún': ['thora', 'gudrun'],
  'İpek Işık': ['ipek isik', 'IŞIK', 'ıpek'],
  'Nguyễn Văn Đức': ['duc nguyen', 'nguyên', 'Đức'.normalize('NFD')],
  'Kaʻiulani Əliyeva': ['kaiulani', "ka'iu", 'aliy', 'eliy'],
  'Γιώργος Παπαδόπουλος': ['γιωργος', 'ΠΑΠΑΔΟΠΟΥΛΟΣ', 'giorgos', 'papadopou', 'yorgos', 'γιοργος'],
  'Фёдор Достоевский': ['федор', 'ДОСТОЕВСКИЙ', 'fedor', 'fyodor dostoevsky', 'достаевский'],
  'Володимир Григоренко': ['volodymyr', 'hryhor', 'grigor'],
  'مُحَمَّد أحمد الحسن': ['محمد', 'احمد', 'أَحْمَد', 'حسن', 'محـــمد'],
  'فاطمة عبد الله': ['فَاطِمَة', 'فاطمه', 'عبدالله', 'فاطمة عبدالله'],
  'דָּוִד כהן': ['דוד', 'כהן דוד'],
  'やまぐちショウタ': ['ヤマグチ', 'しょうた', 'ｼｮｳﾀ', 'ぐち', 'yamaguchi', 'shouta', 'shota'],
  'はっとり マッコイ': ['hattori', 'makko'],
  김민준: ['김', '민준', '김미', '김민준'.normalize('NFD'), 'kim minjun', 'min-jun gim', '김만준'],
  王小明: ['王', '小明', '明', '王 小明', 'xiaoming wang', 'wangxiaoming', 'xiaomign', '王小名'],
  '太郎 山田': ['山田太郎', '山田　太郎', '田'],
  สมชายใจดี: ['สมชาย', 'ใจดี', 'ชาย'],
  'प्रिया शर्मा': ['शर्मा', 'priya', 'sharma', 'sharma priya'],
  'रमेश सिंह': ['ramesh', 'singh'],
  'दीपक संजय कृष्ण': ['deepak', 'dipak', 'sanjay', 'krishna'],
  'लक्ष्मी चौधरी': ['lakshmi', 'chaudhari'],
  রবীন্দ্রনাথ: ['rabindranath'],
  'முருகன் செல்வம்': ['murugan', 'selvam'],
  'Милица Живковић': ['milica', 'zivkovic', 'militsa'],
  'Հովհաննես Թումանյան': ['tumanyan', 'hovhannes'],
  'Park Jisung': ['박', '박지성'],
  'Annemarie Schmidt': ['anne-marie schmit'],
  'Juan de la Cruz': ['delacrus', 'lacrus'],
  '鈴木 一郎': ['鈴木一朗', '鈴木 一朗'],
  'Ｋｅｎｊｉ Mori': ['kenji', 'ＭＯＲＩ', 'けんじ'],
  'Phạm Thị Hà': ['pham hi ha'],
  'Omar Omar': ['omar omra'],
  'Ivan Sokolov': ['Иван Соколов', 'Σοκολοβ'],
  'José García': ['Garsia', 'Barcia', 'arcia', 'Ggarcia', 'agrcia', 'Garcai', 'Garcia Jose', 'García, J.', 'garsia jsoe', 'josegarcia', 'jose.garcia'],
  'Mary Jane Watson-Parker': ['Mary Watson', 'parker mary', 'watson parker', 'watsonparker', 'Parker-Watson', 'mary parkre', 'maryjane', 'wat ja ma'],
  'Bo van der McBerg': ['vander', 'berg', 'mc berg', 'ob mcberg'],
  '🌸Rosa (Rosie) Lind': ['rosa', 'rosie', '🌸'],
  'One Two Three Four Five Six Seven Eight Nine Tenth': ['tenth', 'tenht one'],
};
const people = await Promise.all(Object.keys(QUERIES_BY_NAME).map((name) => signUpAs(name)));
for (const person of people) await friend.befriend(person);

// Friends' terms are read in another way than strangers'.
test.each(Object.entries(QUERIES_BY_NAME))('%s is the first match for %j', async (name, queries) => {
  for (const query of queries)
    for (const caller of [viewer, friend]) expect((await namesFound(query, caller))[0], query).toBe(name);
});

test.each(['Gorsia', 'Mary Garcia', 'Mary Mark', 'Mary Mar', '山本', '黎小黎'])(
  '%j finds nobody',
  async (query) => {
    for (const caller of [viewer, friend]) expect(await namesFound(query, caller)).toEqual([]);
  },
);

test('the words of a username are found in any order, and with a slip', async () => {
  await signUpAs('Someone', 'quentin.vasquez_92');
  for (const query of ['vasquez', 'vazquez', 'vasquez quentin', 'qeuntin', 'quentinvasq', 'someone vasq'])
    expect(await namesFound(query), query).toEqual(['Someone']);
});

test('better matches come first, and friends first among those that are as good', async () => {
  const [me, ...others] = await Promise.all(
    ['Me', 'Hanne Voss', 'Hannah Zed', 'Hanka Voss', 'Hannah Voss', 'Hanna Lea Voss', 'Hanna Voss'].map(
      (name) => signUpAs(name),
    ),
  );
  await signUpAs('Other', 'hanna_x');
  for (const other of others.slice(0, 2)) await me.befriend(other);
  const [first, second, third, ...rest] = await namesFound('hanna', me);
  expect([first, [second, third].sort(), ...rest]).toEqual([
    'Hannah Zed',
    ['Hanna Lea Voss', 'Hanna Voss'],
    'Hanne Voss',
    'Other',
    'Hannah Voss',
    'Hanka Voss',
  ]);
  expect(await namesFound('voss hanna', me)).toEqual([
    'Hanna Voss',
    'Hanna Lea Voss',
    'Hanne Voss',
    'Hannah Voss',
    'Hanka Voss',
  ]);
});

test('no kind of match shows someone with whom there is a block', async () => {
  const [me, blocker, blocked] = await Promise.all(
    ['Me', 'Xenia Quill', 'Xenia Quill'].map((name) => signUpAs(name)),
  );
  await me.befriend(blocker);
  await ok(blocker.relate(me, 'blocked'));
  await ok(me.relate(blocked, 'blocked'));
  for (const query of ['xenia', 'xen', 'xenai', 'quill xenia', 'quil xenai'])
    expect([await namesFound(query, me), (await namesFound(query)).length], query).toEqual([[], 2]);
});

test('a third word tells someone from more than a thousand namesakes', async () => {
  const own = await startSite();
  const users = Array.from({ length: MAX_SEARCH_RESULTS + 2 }, (_, n) => ({
    username: `n${n}`,
    username_key: `n${n}`,
    name: `Nguyen Thi ${n > MAX_SEARCH_RESULTS ? 'Dao' : 'Lan'}`,
    handle: randomBytes(16),
    created_at: 0,
    updated_at: 0,
  }));
  await own.database.longTransaction(async (transaction) => {
    await transaction.insertReturningIds('users', users);
    await rebuildSearchTerms({ queries: transaction.queries, progress() {} });
  });
  const { profiles } = await ok(own.visitor().get('/profiles?query=thi+nguyen+dao'));
  expect(profiles.map(({ displayName }) => displayName)).toEqual(['Nguyen Thi Dao']);
});

test('the longest and oddest names are stored and found', async () => {
  const person = await site.signUp();
  for (const name of ['語'.repeat(100), 'ы'.repeat(100), 'ก'.repeat(100), 'я-ю '.repeat(25), '...']) {
    await ok(person.put('/me', { firstName: name, lastName: name }));
    const query = name === '...' ? person.username : name;
    expect(
      (await readPage(query)).profiles.map(({ id }) => id),
      name,
    ).toContain(person.id);
  }
});

describe('more than a page', async () => {
  const names = ['Ulla Wren', 'Ullamaija Wren', 'Ulna Wren', 'Wren Ulla Ullason'];
  const crowd = await Promise.all(Array.from({ length: 28 }, (_, n) => signUpAs(names[n % 4])));
  for (const person of crowd.slice(-5)) await friend.befriend(person);

  test.each(['ulla', 'wren ulla'])('%j says so, and its pages neither skip nor repeat', async (query) => {
    const all = await readPage(query, { limit: 28 }, friend);
    expect([all.profiles.length, all.pagination.hasMore]).toEqual([28, false]);
    expect((await readPage(query, {}, friend)).pagination.hasMore).toBe(true);
    const pages = [await readPage(query, { limit: 3 }, friend)];
    while (pages.at(-1).pagination.hasMore)
      pages.push(await readPage(query, { limit: 3, lastUserID: pages.at(-1).pagination.lastUserID }, friend));
    expect(pages.flatMap(({ profiles }) => profiles)).toEqual(all.profiles);
  });

  test('going on after someone who does not match is refused', () =>
    refused(
      viewer.get(`/profiles?query=ulla&lastUserID=${friend.id}`),
      409,
      'matches_changed',
      'lastUserID',
    ));
});
