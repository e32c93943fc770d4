import { CommandButton, errorMessage, type Markup } from "keel/core";
import { type Bookmark, listBookmarks } from "./store";

function Row({ url, title, keyword }: Bookmark): Markup {
  const isPlainLink = /^https?:/.test(url) && !(keyword && url.includes("%s"));
  const name = title || url.slice(0, 200);
  return (
    <tr>
      <td>
        {isPlainLink ? (
          <a href={url}>{name}</a>
        ) : (
          <CommandButton run={["set-url-from-bookmark", url]} class="link">
            {name}
          </CommandButton>
        )}{" "}
        <span class="muted">{URL.parse(url)?.host}</span> {keyword && <kbd>{keyword}</kbd>}
      </td>
      <td class="tight">
        <CommandButton run={["delete-bookmark", url]} class="link" refresh>
          Delete
        </CommandButton>
      </td>
    </tr>
  );
}

function groups(): Markup {
  const tagged = listBookmarks().flatMap((bookmark) =>
    (bookmark.tags.length > 0 ? bookmark.tags : [""]).map((tag) => ({ tag, bookmark })),
  );
  if (tagged.length === 0)
    return <p class="muted">There are none yet. bookmark-current-url adds the page you are on.</p>;
  const byTag = [...Map.groupBy(tagged, ({ tag }) => tag)].sort(([a], [b]) => +!a - +!b || a.localeCompare(b));
  return (
    <>
      {byTag.map(([tag, rows]) => (
        <>
          <h2>{tag || "No tag"}</h2>
          <table>{rows.map(({ bookmark }) => Row(bookmark))}</table>
        </>
      ))}
    </>
  );
}

export function BookmarksPage(): Markup {
  let body: Markup;
  try {
    body = groups();
  } catch (error) {
    body = <p class="error">{errorMessage(error)}</p>;
  }
  return (
    <>
      <h1>Bookmarks</h1>
      <p>
        <CommandButton run={["edit-bookmarks"]}>Edit the file</CommandButton>{" "}
        <CommandButton run={["import-bookmarks-from-html"]} refresh>
          Import
        </CommandButton>{" "}
        <CommandButton run={["export-bookmarks-to-html"]}>Export</CommandButton>
      </p>
      {body}
    </>
  );
}
