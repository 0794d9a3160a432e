import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { IntegerOrNull, Named, Time, WholeNumber } from '../../api/schemas.ts';
import { Person } from '../../people/schemas.ts';
import { TransactionParams } from '../schemas.ts';

export const COMMENT_PAGE_SIZE = { usual: 50, most: 100 };

export const Comment = Type.Object(
  {
    id: Type.Integer(),
    transactionID: Type.Integer(),
    author: Named(Person),
    text: Type.String(),
    dateCreated: Time,
  },
  { $id: 'Comment' },
);
export type Comment = Static<typeof Comment>;

export const NewComment = Type.Object({
  text: Type.String({ description: '1 to 500 characters, as a person counts them.' }),
});

export const CommentAnswer = Type.Object({ comment: Named(Comment) });

export const CommentParams = Type.Object({
  ...TransactionParams.properties,
  commentID: WholeNumber("The comment's id."),
});

export const CommentPaging = Type.Object({
  limit: Limit(COMMENT_PAGE_SIZE),
  lastCommentID: Type.Optional(WholeNumber('Go on after this comment.')),
});
export type CommentPaging = Static<typeof CommentPaging>;

export const CommentPage = Type.Object({
  comments: Type.Array(Named(Comment)),
  pagination: Type.Object({ lastCommentID: IntegerOrNull('`null` on an empty page.') }),
});
export type CommentPage = Static<typeof CommentPage>;
