import { CommandButton, errorMessage, type Fields, type Markup, UrlLink } from "keel/core";
import { type Annotation, annotationsOf, idOf, listAnnotations } from "./store";

function Note(annotation: Annotation): Markup {
  const { quote, note, tags, added } = annotation;
  return (
    <tr>
      <td>
        {quote && <blockquote>{quote}</blockquote>}
        <div class="note">{note}</div>
        <small class="muted">{[added?.slice(0, 10), ...tags].filter(Boolean).join(" · ")}</small>
      </td>
      <td class="tight">
        <CommandButton run={["delete-annotation", idOf(annotation)]} class="link" refresh>
          Delete
        </CommandButton>
      </td>
    </tr>
  );
}

function notes({ url, ids }: Fields): Markup {
  const all = url ? annotationsOf(url) : listAnnotations();
  const shown = all.filter((annotation) => !ids || ids.split(",").includes(idOf(annotation)));
  if (shown.length === 0) return <p class="muted">There are none{url ? ` for ${url}` : ""}.</p>;
  return (
    <>
      {[...Map.groupBy(shown, (annotation) => annotation.url)].reverse().map(([page, own]) => (
        <>
          <h2>
            <UrlLink url={page}>{own[0]?.title || page}</UrlLink> <small class="muted">{URL.parse(page)?.host}</small>
          </h2>
          <table>{own.map(Note)}</table>
        </>
      ))}
    </>
  );
}

export function AnnotationsView(query: Fields): Markup {
  let body: Markup;
  try {
    body = notes(query);
  } catch (error) {
    body = <p class="error">{errorMessage(error)}</p>;
  }
  return (
    <>
      <h1>Annotations</h1>
      <CommandButton run={["edit-annotations"]}>Edit the file</CommandButton>
      {body}
    </>
  );
}
