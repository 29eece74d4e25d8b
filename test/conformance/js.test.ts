import { ALL_MODES, conformance } from "./modes.ts";

conformance("js", ALL_MODES);
