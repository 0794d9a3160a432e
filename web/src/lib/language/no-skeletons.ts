// The build puts this in place of ICU's parser of skeletons, such as `{n, number, ::percent}`, to make the first page
// 2 KB smaller. `npm run messages` refuses a message that has one.
function refuse(): never {
  throw new Error('A message cannot have a skeleton. Format the value, and pass it as text.');
}

export {
  refuse as parseDateTimeSkeleton,
  refuse as parseNumberSkeleton,
  refuse as parseNumberSkeletonFromString,
};
