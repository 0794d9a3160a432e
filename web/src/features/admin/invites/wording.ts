export const fullNameOf = ({
  firstName,
  lastName,
}: {
  firstName: string;
  lastName: string | null;
}): string => (lastName ? `${firstName} ${lastName}` : firstName);

/** The server gives no link if it knows no web address of its own. */
export const linkOf = (code: string, link: string | null): string =>
  link ?? `${location.origin}/signup#invite=${code}`;

/** Where someone without a camera types the code. */
export const addressIn = (link: string): string => `${new URL(link).host}/signup`;
