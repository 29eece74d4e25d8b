import { serve } from "../editor/server/server.ts";

export function lspCommand(): number {
  serve();
  return 0;
}
