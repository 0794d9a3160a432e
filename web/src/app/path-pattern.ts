/** What a route's path matches. Its id, if it has one, is the group `id`. */
export const patternOf = (path: string): RegExp =>
  new RegExp(`^${path.replace(':code', '[^/]+').replace(/:\w+/, '(?<id>\\d{1,15})')}/?$`, 'i');
