import { definePageModule, ignore, type PageDocument, targetInfo, UserError, type WebBuffer, z } from "keel/core";
import { getDomain } from "tldts";
import type { Login } from "./manager";
import { siteMatches } from "./origin";
import type { FormPage, LoginForm } from "./protocol";

const page = definePageModule<FormPage>(new URL("./form.page.ts", import.meta.url));
const formSchema = z.object({ origin: z.string(), username: z.string(), password: z.string() });

export interface Form extends LoginForm {
  readonly document: PageDocument;
}

/** The login form of the document that has the keyboard, or else the page's first. */
export async function findForm(buffer: WebBuffer): Promise<Form | undefined> {
  const focused = await buffer.focusedDocument();
  for (const document of new Set([focused, ...focused.frame.documents])) {
    const { data } = formSchema.safeParse(await page.in(document).read().catch(ignore));
    if (data) return { ...data, document };
  }
  return undefined;
}

/** What Chromium keeps apart in processes: a scheme and a registrable domain. */
function processSite(url: string): string | undefined {
  const parsed = URL.parse(url);
  return parsed
    ? parsed.protocol + (getDomain(parsed.hostname, { allowPrivateDomains: true }) ?? parsed.hostname)
    : undefined;
}

export async function fillForm({ document, origin }: Form, { name, username, password, sites }: Login): Promise<void> {
  if (!sites.some((site) => siteMatches(site, origin))) {
    const stored = sites.length > 0 ? `is for ${sites.join(", ")}` : "names no site";
    throw new UserError(`Not filled: ${name} ${stored}, and the form is on ${origin}`);
  }
  // The origin is the renderer's word. The browser knows which site that renderer serves.
  const isHonest = processSite((await targetInfo(document.cdp)).url) === processSite(origin);
  if (!isHonest || !(await page.in(document).fill({ origin, username, password }).catch(ignore)))
    throw new UserError("Not filled: the form is no longer there");
}
