import { z } from "zod";
import { defineArg } from "../core/arg";
import { UserError } from "../core/errors";
import { currentTextBuffer } from "./api";

export interface Region {
  from: number;
  to: number;
}

/** The selection of the current text buffer. */
export function regionArg(): z.ZodType<Region> {
  return defineArg(z.object({ from: z.int().min(0), to: z.int().min(0) }), {
    type: "region",
    label: "Region",
    ask: (): Region => {
      const { from, to, empty } = currentTextBuffer().state.selection.main;
      if (empty) throw new UserError("Nothing is selected");
      return { from, to };
    },
  });
}
