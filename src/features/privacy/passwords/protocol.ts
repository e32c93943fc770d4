export interface LoginForm {
  readonly origin: string;
  readonly username: string;
  readonly password: string;
}

export interface FormPage {
  /** What the document's login form holds, if it has one. */
  read(): LoginForm | null;
  /** Fills it, unless the document is no longer of that origin. Returns whether it did. */
  fill(login: LoginForm): boolean;
}
