// The runtime's sources, by their paths under runtime-ocaml/.
import effMl from "../../../runtime-ocaml/eff.ml?raw";
import effMli from "../../../runtime-ocaml/eff.mli?raw";
import cleanupMl from "../../../runtime-ocaml/eff_cleanup.ml?raw";
import cleanupMli from "../../../runtime-ocaml/eff_cleanup.mli?raw";
import clockMl from "../../../runtime-ocaml/eff_clock.ml?raw";
import clockMli from "../../../runtime-ocaml/eff_clock.mli?raw";
import compareMl from "../../../runtime-ocaml/eff_compare.ml?raw";
import compareMli from "../../../runtime-ocaml/eff_compare.mli?raw";
import dataMl from "../../../runtime-ocaml/eff_data.ml?raw";
import dataMli from "../../../runtime-ocaml/eff_data.mli?raw";
import evidenceMl from "../../../runtime-ocaml/eff_evidence.ml?raw";
import guardianMl from "../../../runtime-ocaml/eff_guardian.ml?raw";
import machineMl from "../../../runtime-ocaml/eff_machine.ml?raw";
import monadMl from "../../../runtime-ocaml/eff_monad.ml?raw";
import monadMli from "../../../runtime-ocaml/eff_monad.mli?raw";
import nodeMl from "../../../runtime-ocaml/eff_node.ml?raw";
import primitiveMl from "../../../runtime-ocaml/eff_primitive.ml?raw";
import primitiveMli from "../../../runtime-ocaml/eff_primitive.mli?raw";
import shapeMl from "../../../runtime-ocaml/eff_shape.ml?raw";
import shapeMli from "../../../runtime-ocaml/eff_shape.mli?raw";
import showMl from "../../../runtime-ocaml/eff_show.ml?raw";
import showMli from "../../../runtime-ocaml/eff_show.mli?raw";
import tasksMl from "../../../runtime-ocaml/eff_tasks.ml?raw";
import tasksMli from "../../../runtime-ocaml/eff_tasks.mli?raw";
import topMl from "../../../runtime-ocaml/eff_top.ml?raw";
import topMli from "../../../runtime-ocaml/eff_top.mli?raw";
import mainMl from "../../../runtime-ocaml/main/eff_main.ml?raw";
import mainMli from "../../../runtime-ocaml/main/eff_main.mli?raw";
import stackC from "../../../runtime-ocaml/main/eff_stack.c?raw";

export const RUNTIME_SOURCES: Readonly<Record<string, string>> = {
  "eff.ml": effMl,
  "eff.mli": effMli,
  "eff_compare.ml": compareMl,
  "eff_compare.mli": compareMli,
  "eff_data.ml": dataMl,
  "eff_data.mli": dataMli,
  "eff_node.ml": nodeMl,
  "eff_evidence.ml": evidenceMl,
  "eff_guardian.ml": guardianMl,
  "eff_machine.ml": machineMl,
  "eff_cleanup.ml": cleanupMl,
  "eff_cleanup.mli": cleanupMli,
  "eff_clock.ml": clockMl,
  "eff_clock.mli": clockMli,
  "eff_tasks.ml": tasksMl,
  "eff_tasks.mli": tasksMli,
  "eff_monad.ml": monadMl,
  "eff_monad.mli": monadMli,
  "eff_primitive.ml": primitiveMl,
  "eff_primitive.mli": primitiveMli,
  "eff_shape.ml": shapeMl,
  "eff_shape.mli": shapeMli,
  "eff_show.ml": showMl,
  "eff_show.mli": showMli,
  "eff_top.ml": topMl,
  "eff_top.mli": topMli,
  "main/eff_main.ml": mainMl,
  "main/eff_main.mli": mainMli,
  "main/eff_stack.c": stackC,
};
