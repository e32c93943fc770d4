import { z } from "zod";
import { defineArg } from "../core/arg";
import { UserError } from "../core/errors";
import { currentTextBuffer } from "./api";

export interface Region {
  from: number;
  to: number;
}

/** The selection of the current text buffer, or else the text between its point and its mark. */
export function regionArg(): z.ZodType<Region> {
  return defineArg(z.object({ from: z.int().min(0), to: z.int().min(0) }), {
    type: "region",
    label: "Region",
    ask: (): Region => {
      const { state, mark } = currentTextBuffer();
      const { head, anchor, empty } = state.selection.main;
      const other = empty ? (mark?.position ?? head) : anchor;
      if (other === head) throw new UserError("Nothing is selected");
      return { from: Math.min(head, other), to: Math.max(head, other) };
    },
  });
}
