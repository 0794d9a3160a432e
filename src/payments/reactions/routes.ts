import { actorOf } from '../../actors/routes.ts';
import { storedSizeOf } from '../../actors/write-budget.ts';
import { type Api, Named, OK, Ok } from '../../api/schemas.ts';
import { PeoplePage, PeoplePaging } from '../../people/schemas.ts';
import { TransactionParams as params, Transaction } from '../schemas.ts';
import type { PaymentServices } from '../services.ts';
import { addComment, deleteComment, listComments } from './comments.ts';
import { like, listLikes, unlike } from './likes.ts';
import { Comment, CommentAnswer, CommentPage, CommentPaging, CommentParams, NewComment } from './schemas.ts';

const tags = ['Likes and comments'];

export function addReactionRoutes(api: Api, { database, writeBudget }: PaymentServices): void {
  api.addSchema(Comment);

  for (const [method, operationId, summary, change] of [
    ['put', 'like', 'Like a transaction. Repeating it is harmless', like],
    ['delete', 'unlike', 'Take your like back', unlike],
  ] as const) {
    api[method](
      '/transactions/:id/like',
      {
        config: { permission: 'socialize' },
        schema: { tags, operationId, summary, params, response: { 200: Named(Transaction) } },
      },
      (request) => change(database, actorOf(request), request.params.id),
    );
  }

  api.get(
    '/transactions/:id/likes',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'listLikes',
        summary: 'List who likes a transaction, by id',
        params,
        querystring: PeoplePaging,
        response: { 200: PeoplePage },
      },
    },
    (request) => listLikes(database.queries, actorOf(request), request.params.id, request.query),
  );

  api.get(
    '/transactions/:id/comments',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'listComments',
        summary: "List a transaction's comments, the oldest first",
        params,
        querystring: CommentPaging,
        response: { 200: CommentPage },
      },
    },
    (request) => listComments(database.queries, actorOf(request), request.params.id, request.query),
  );

  api.post(
    '/transactions/:id/comments',
    {
      config: { permission: 'socialize' },
      schema: {
        tags,
        operationId: 'addComment',
        summary: 'Comment on a transaction',
        params,
        body: NewComment,
        response: { 200: CommentAnswer },
      },
    },
    async (request) => {
      const [actor, { text }] = [actorOf(request), request.body];
      const add = () => addComment(database, actor, request.params.id, text);
      return { comment: await writeBudget.spend(actor, storedSizeOf(text), add) };
    },
  );

  api.delete(
    '/transactions/:id/comments/:commentID',
    {
      config: { permission: 'socialize' },
      schema: {
        tags,
        operationId: 'deleteComment',
        summary: 'Delete a comment of yours, or one on a transaction of yours',
        params: CommentParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await deleteComment(database, actorOf(request), request.params.id, request.params.commentID);
      return OK;
    },
  );
}
