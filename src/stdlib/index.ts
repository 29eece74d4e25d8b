import array from "./array.eff?raw";
import choice from "./choice.eff?raw";
import exception from "./exception.eff?raw";
import float from "./float.eff?raw";
import generator from "./generator.eff?raw";
import host from "./host.eff?raw";
import int from "./int.eff?raw";
import list from "./list.eff?raw";
import map from "./map.eff?raw";
import option from "./option.eff?raw";
import queue from "./queue.eff?raw";
import reader from "./reader.eff?raw";
import result from "./result.eff?raw";
import seq from "./seq.eff?raw";
import set from "./set.eff?raw";
import state from "./state.eff?raw";
import text from "./stdlib.eff?raw";
import string from "./string.eff?raw";
import task from "./task.eff?raw";
import writer from "./writer.eff?raw";

/** The source of the module `LIBRARY`. */
export const STDLIB_SOURCE: string = text;

/** The source of each library module, by its name. They may mention each other, but not in a cycle. */
export const LIBRARY_MODULES: Readonly<Record<string, string>> = {
  Array: array,
  Choice: choice,
  Exception: exception,
  Float: float,
  Generator: generator,
  Host: host,
  Int: int,
  List: list,
  Map: map,
  Option: option,
  Queue: queue,
  Reader: reader,
  Result: result,
  Seq: seq,
  Set: set,
  State: state,
  String: string,
  Task: task,
  Writer: writer,
};
