// What sites may do, remembered by origin.

import {
  arg,
  CommandButton,
  currentBuffer,
  defineCommand,
  definePage,
  echo,
  openPage,
  prompt,
  UserError,
  webHooks,
} from "keel/core";
import { offerNotifications } from "./notifications";
import { watchPopups } from "./popups";
import { type Decision, decide, listDecisions, originOf, permissions, revoke } from "./store";

webHooks.permission.on("ask the user", async (request, buffer) =>
  (await (await import("./requests")).isGranted(request, buffer)) ? "allow" : "deny",
);

webHooks.frameCreated.on("permissions", (frame, buffer) =>
  Promise.all([watchPopups(frame), offerNotifications(frame, buffer)]),
);

const verdict = ({ allowed, nosave }: Decision): string =>
  `${allowed ? "allowed" : "blocked"}${nosave ? " in nosave buffers" : ""}`;

function siteOrigin(url: string): string {
  const origin = originOf(url);
  if (!origin) throw new UserError(`Permissions belong to sites on the web, and ${url} is not one`);
  return origin;
}

defineCommand({
  name: "set-permission",
  doc: "Allow or block something for this site, or for the one given.",
  args: {
    permission: arg.choice("Permission", Object.keys(permissions)),
    allowed: arg.boolean("Allow"),
    site: arg.string("Site").optional(),
  },
  run: async ({ permission, allowed, site = currentBuffer().location }) => {
    const decision = { origin: siteOrigin(site), permission, allowed, nosave: currentBuffer().nosave };
    await decide(decision);
    echo(`${decision.origin}: ${permission} ${verdict(decision)}`);
  },
});

function pickDecisions(items: Decision[]): Promise<Decision[]> {
  const columns = [
    { name: "Site", text: ({ origin }: Decision) => origin, width: 2 },
    { name: "Permission", text: ({ permission }: Decision) => permission },
    { name: "Decision", text: verdict },
  ];
  return prompt({
    label: "Revoke",
    history: false,
    sources: [{ name: "Permissions", items, columns, multiple: true }],
  });
}

defineCommand({
  name: "revoke-permission",
  doc: "Forget what a site was allowed or refused, so that it must ask again.",
  args: { site: arg.string("Site").optional(), permission: arg.string("Permission").optional() },
  run: async ({ site, permission }) => {
    const known = listDecisions().filter(
      (other) => (!site || other.origin === siteOrigin(site)) && (!permission || other.permission === permission),
    );
    if (known.length === 0) throw new UserError("No such permission is remembered");
    for (const decision of site ? known : await pickDecisions(known)) {
      await revoke(decision.origin, decision.permission);
      echo(`${decision.origin} must ask again for ${decision.permission}`);
    }
  },
});

definePage({
  name: "permissions",
  title: "Permissions",
  modes: ["help-mode"],
  render: () => {
    const decisions = listDecisions();
    return (
      <>
        <h1>Permissions</h1>
        {decisions.length === 0 && <p class="muted">No site has been allowed or refused anything for good.</p>}
        <table>
          {decisions.map((decision) => (
            <tr>
              <td>{decision.origin}</td>
              <td>{decision.permission}</td>
              <td class={decision.allowed ? "success" : "muted"}>{verdict(decision)}</td>
              <td class="tight">
                <CommandButton run={["revoke-permission", decision.origin, decision.permission]} refresh>
                  Revoke
                </CommandButton>
              </td>
            </tr>
          ))}
        </table>
      </>
    );
  },
});

defineCommand({
  name: "list-permissions",
  doc: "Open a page of what each site is allowed and refused.",
  run: () => openPage("permissions"),
});
