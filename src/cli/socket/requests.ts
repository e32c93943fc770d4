// What a running Keel does for the requests on its control socket.

import { z } from "zod";
import { findBuffer } from "../../core/buffers";
import { UserError } from "../../core/errors";
import { isExiting } from "../../core/exit";
import { hooks } from "../../core/hooks";
import { describeIssue, setting } from "../../core/settings";
import { ignore } from "../../core/time";
import { isVisible } from "../../shell/chromium";
import { openShellOf } from "../../shell/display";
import { type EvalScope, evaluateCode, loadFile } from "../../user-code/load";
import { openOperands } from "../operands";
import { formatValue } from "../output";
import type { Reply, Request } from "./protocol";
import type { Session } from "./server";

const requestSchema = (): z.ZodType<Request> =>
  z.discriminatedUnion("type", [
    z.object({
      type: z.literal("open"),
      operands: z.array(z.string()),
      cwd: z.string(),
      files: z.boolean().optional(),
      loaded: z.boolean().optional(),
    }),
    z.object({ type: z.literal("wait"), buffers: z.array(z.number()) }),
    z.object({ type: z.literal("eval"), code: z.string() }),
    z.object({ type: z.literal("load"), file: z.string() }),
  ]);

let schema: z.ZodType<Request> | undefined;

async function open({ operands, ...options }: Extract<Request, { type: "open" }>): Promise<Reply> {
  const { buffers, failures } = await openOperands(operands, options);
  openShellOf()?.cdp.send("Page.bringToFront").catch(ignore);
  return {
    buffers: buffers.map(({ id }) => id),
    headless: isVisible() ? undefined : process.pid,
    error: failures.join("; ") || undefined,
  };
}

function untilClosed(ids: readonly number[], gone: AbortSignal): Promise<Reply> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (!gone.aborted && ids.some(findBuffer)) return;
      stop();
      resolve({});
    };
    const stop = hooks.bufferDeleted.on(check);
    gone.addEventListener("abort", check);
    check();
  });
}

export function newSession(): Session {
  const scope: EvalScope = Object.create(null);
  return async (given, gone) => {
    // The sender is told when the exit is complete, and can then start a Keel of its own.
    if (isExiting()) return new Promise(ignore);
    schema ??= requestSchema();
    const { data: request, error } = schema.safeParse(given);
    if (error) throw new UserError(`Bad request: ${describeIssue(error)}`);
    if (request.type === "open") return open(request);
    if (request.type === "wait") return untilClosed(request.buffers, gone);
    if (!setting("remoteExecution")) {
      throw new UserError(
        "Remote execution is off; put configure({ remoteExecution: true }) in the running Keel's config",
      );
    }
    if (request.type === "eval") return { output: formatValue(await evaluateCode(request.code, scope)) };
    await loadFile(request.file);
    return {};
  };
}
