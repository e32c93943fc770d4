import { arg, confirm, currentWebBuffer, defineCommand, deleteLockedCookies, echo } from "keel/core";

defineCommand({
  name: "clear-site-data",
  doc: "Delete this site's cookies and stored data, which signs you out of it.",
  mode: "document-mode",
  args: { sure: arg.boolean("Delete").optional() },
  run: async ({ sure }) => {
    const { clearSite, siteToClear } = await import("./clear");
    const buffer = currentWebBuffer();
    const site = siteToClear(buffer.url);
    if (!(sure ?? (await confirm(`Delete the cookies and stored data of ${site}?`)))) return;
    await clearSite(await buffer.ready(), buffer.url);
    echo(`Deleted the data of ${site}`);
  },
});

defineCommand({
  name: "delete-locked-cookies",
  doc: "Delete the cookies whose key is in a keyring that is lost, so that the next start can use the profile again.",
  args: { sure: arg.boolean("Delete the cookies that cannot be decrypted, and be signed out of their sites") },
  run: async ({ sure }) => {
    if (!sure) return;
    echo(`Deleted the locked cookies (${await deleteLockedCookies()}); start Keel again`);
  },
});

defineCommand({
  name: "clear-all-site-data",
  doc: "Delete every site's cookies, stored data and cache, in this buffer's container.",
  mode: "document-mode",
  args: { sure: arg.boolean("Delete every site's cookies and data, and be signed out of all") },
  run: async ({ sure }) => {
    if (!sure) return;
    await (await import("./clear")).clearAll(currentWebBuffer());
    echo("Deleted the data of all sites");
  },
});
