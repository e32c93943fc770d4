import type { PageApi } from "keel/page";
import type { FormPage } from "./protocol";

function inputsOf(root: ParentNode): HTMLInputElement[] {
  return [...root.querySelectorAll("*")].flatMap((element) =>
    element instanceof HTMLInputElement ? [element] : element.shadowRoot ? inputsOf(element.shadowRoot) : [],
  );
}

/** A field that the user cannot see must not get a secret. */
function isUsable(input: HTMLInputElement): boolean {
  const { width, height, right, bottom } = input.getBoundingClientRect();
  const isOnPage = width > 4 && height > 4 && right + scrollX > 0 && bottom + scrollY > 0;
  return isOnPage && !input.disabled && input.checkVisibility({ opacityProperty: true, visibilityProperty: true });
}

const isText = ({ type }: HTMLInputElement): boolean => /^(text|email|tel)$/.test(type);

function findFields(active: Element | null): { user?: HTMLInputElement; secret?: HTMLInputElement } {
  const all = inputsOf(document).filter(isUsable);
  const focused = all.find((input) => input === active);
  const own = focused?.form ? all.filter(({ form }) => form === focused.form) : [];
  const isSecret = ({ type }: HTMLInputElement): boolean => type === "password";
  const secret = [...(focused ? [focused] : []), ...own, ...all].find(isSecret);
  // Some sites ask for the user name on a page of its own.
  if (!secret) {
    const isUser = (input: HTMLInputElement): boolean =>
      isText(input) && /user|login|e-?mail/i.test([input.autocomplete, input.type, input.name, input.id].join());
    return { user: [...own, ...all].find(isUser) };
  }
  const before = all.slice(0, all.indexOf(secret));
  return { user: before.findLast((input) => isText(input) && input.form === secret.form), secret };
}

function put(input: HTMLInputElement | undefined, text: string): void {
  if (!input || !text) return;
  input.focus();
  input.value = text;
  for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
}

export default (page: PageApi): FormPage => ({
  read() {
    const { user, secret } = findFields(page.activeElement());
    return user || secret ? { origin, username: user?.value ?? "", password: secret?.value ?? "" } : null;
  },
  fill(login) {
    if (login.origin !== origin) return false;
    const { user, secret } = findFields(page.activeElement());
    put(user, login.username);
    put(secret, login.password);
    return !!(user || secret);
  },
});
