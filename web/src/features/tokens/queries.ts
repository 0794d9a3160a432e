import { TokensClient } from '../../../../src/client/index.ts';
import { ownTessera } from '../../api/client.ts';
import { viewerQuery } from '../../api/queries.ts';

export const tokensClient: TokensClient = new TokensClient(ownTessera);

/** One page holds as many as a person can have. */
export const readTokens = async () => (await tokensClient.listTokens()).tokens;

export const tokensQuery = (personId: number) => viewerQuery([personId, 'tokens'], readTokens);
