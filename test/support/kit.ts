// A package of .eff files with externals of its own, and an application that uses it.

/** The package's files, from its root. Its externals must be found from there, also by a copy that is made elsewhere. */
export const kitIn = (folder: string): Record<string, string> => ({
  "package.json": `{ "name": "kit", "version": "1.0.0", "type": "module", "exports": { "./*": "./${folder}/*" } }`,
  [`${folder}/text.js`]:
    'export const slug = (text) => text.toLowerCase().replaceAll(" ", "-"); export const later = async (n) => n;',
  [`${folder}/text.eff`]: `external slug : string -> string = { js = "./text.js#slug" }
    external later : int -> int = { js = "./text.js#later" }
    let slugs texts = List.map slug (List.sort compare texts)`,
  [`${folder}/log.eff`]: `#parameter t
    external slug : string -> string = { js = "./text.js#slug"; ocaml = "String.lowercase_ascii" }
    effect Note : string -> unit
    let note (x : t) = perform (Note (slug (to_string x)))`,
});

export const KIT = kitIn("c#");

export const KIT_USER = {
  "src/shout.mjs": "export const shout = (text) => text.toUpperCase();",
  "src/shop.eff": `#use "kit/text.eff" as Text
    #use "kit/log.eff" as Audit with t = int option
    #use State as Count with t = int
    external shout : string -> string = { js = "./shout.mjs#shout" }
    external hypot : float -> float -> float = { js = "Math.hypot" }
    let report () =
      let names = String.concat " " (Text.slugs ["Green Tea"; "Black Tea"]) in
      let _, count = Count.run 0 (fun () -> Map.iter (fun _ n -> Count.update (( + ) n)) (Map.of_list [("a", 1); ("b", 2)])) in
      let note = handle Audit.note (Some count); "" with effect (Audit.Note text) _ -> text in
      String.concat " " [shout names; note; Float.to_string (hypot 1.5 2.0)]
    let total () = List.fold_left ( + ) 0 (Task.all [(fun () -> Text.later 40); (fun () -> Task.sleep 1; 2)])`,
  "src/report.eff": '#use "shop.eff";;\nprint_endline (report ())',
  "shop.mjs": `import { provideAsync } from "unplugin-eff/runtime";
    import { report, total } from "./src/shop.eff";
    provideAsync(total, {})().then((sum) => console.log(report(), sum));`,
};

/** What src/report.eff prints, and what shop.mjs does. */
export const KIT_REPORT = "BLACK-TEA GREEN-TEA some-3 2.5";
export const KIT_OUTPUT = `${KIT_REPORT} 42`;

export function under(folder: string, files: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
}
