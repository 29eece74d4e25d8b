import { lacks } from "../support/tools.ts";
import { ALL_MODES, conformance } from "./modes.ts";

conformance("ocaml", ALL_MODES, lacks("ocaml"));
