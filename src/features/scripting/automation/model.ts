// A copy of a page's DOM in Bun. It is built node by node, as parsing its HTML again could give another tree.

import { type Document, type Element, Window } from "happy-dom";
import type { PageDocument, WebBuffer } from "keel/core";
import { type AutomationOptions, origins, Step } from "./attempt";
import type { Snapshot, SnapshotNode } from "./protocol";

interface Model {
  readonly document: Document;
  readonly elements: Map<number, Element>;
}

const models = new WeakMap<PageDocument, Model>();

/** It runs no script and fetches nothing, whatever the page holds. */
function inertWindow(url: string): Window {
  const refuse = (): never => {
    throw new Error("A document model fetches nothing");
  };
  return new Window({
    url,
    settings: {
      enableJavaScriptEvaluation: false,
      disableJavaScriptFileLoading: true,
      enableCSSFileLoading: false,
      enableImageFileLoading: false,
      enableIframePageLoading: false,
      handleDisabledFileLoadingAsSuccess: true,
      navigation: {
        disableMainFrameNavigation: true,
        disableChildFrameNavigation: true,
        disableChildPageNavigation: true,
      },
      fetch: { interceptor: { beforeAsyncRequest: refuse, beforeSyncRequest: refuse } },
    },
  });
}

function makeElement(document: Document, node: Extract<SnapshotNode, { id: number }>): Element {
  const element = document.createElementNS(node.namespace ?? "", node.name);
  for (const [name, value] of node.attributes) {
    try {
      element.setAttribute(name, value);
    } catch {
      // The HTML parser accepts attribute names that `setAttribute` does not.
    }
  }
  return element;
}

function build({ url, nodes }: Snapshot, buffer: WebBuffer, page: PageDocument): Model {
  const { document } = inertWindow(url);
  const elements = new Map<number, Element>();
  const placed: Element[] = [];
  for (const [place, node] of nodes.entries()) {
    if ("text" in node) {
      placed[node.parent]?.append(node.text);
      continue;
    }
    const element = makeElement(document, node);
    placed[place] = element;
    placed[node.parent]?.append(element);
    elements.set(node.id, element);
    origins.set(element, { buffer, document: page, id: node.id });
  }
  document.documentElement.remove();
  if (placed[0]) document.append(placed[0]);
  for (const node of nodes) if ("id" in node && node.state) Object.assign(elements.get(node.id) ?? {}, node.state);
  return { document, elements };
}

export function readModel(options: AutomationOptions, force = false): Promise<Model> {
  const step = new Step("read the page", undefined, options);
  return step.retry<Model>(async (page, _, document) => {
    const snapshot = await page.snapshot(force || !models.has(document));
    if (snapshot) models.set(document, build(snapshot, step.buffer, document));
    const model = models.get(document);
    return model ? { done: model } : { wait: "the page has no document" };
  });
}
