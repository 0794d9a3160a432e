/** Like "1 payment" or "1,200 payments". */
export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`;
}

export const countPeople = (count: number): string => countOf(count, 'person', 'people');
