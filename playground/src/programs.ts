import welcome from "./welcome.eff?raw";

const FOLDER = "../../examples/tutorial/";
const tutorial = import.meta.glob<string>(["../../examples/tutorial/**/*.eff", "!**/node_modules/**"], {
  query: "?raw",
  import: "default",
  eager: true,
});

export const WELCOME = "welcome.eff";

/** The programs that the page offers, by their paths. They are also all that `#use` can reach. */
export const PROGRAMS: ReadonlyMap<string, string> = new Map([
  [WELCOME, welcome],
  ...Object.entries(tutorial).map(([path, text]) => [path.slice(FOLDER.length), text] as const),
]);
