import { conformance, DEFAULT_MODE } from "./modes.ts";

// It runs the desugared program, which no setting changes.
conformance("interpreter", [DEFAULT_MODE]);
