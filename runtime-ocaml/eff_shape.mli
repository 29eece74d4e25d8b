(** Types at run time, for generated code. OCaml's values do not tell [0] from [false] or
    [None], so printing and ordering are given the value's shape beside it. *)

type t =
  | Unknown  (** A type that only an OCaml caller knows. *)
  | Unit
  | Bool
  | Int
  | Float
  | String
  | Function
  | Handler
  | List of t
  | Array of t
  | Tuple of t array
  | Declared of declaration * t array
  | Parameter of int  (** Only inside a declaration. *)
  | Within of t * t array  (** A part of a declaration, and what its parameters stand for. *)
  | Packet of t  (** A polymorphic operation's argument, in a tuple with a shape for each parameter. *)
  | Ordered of (Obj.t -> Obj.t -> int) * t

and declaration =
  | Abstract  (** An external type. *)
  | Record of (string * t) array
  | Variant of constructor array * constructor array
      (** Those without an argument and those with one, which OCaml numbers apart. *)

and constructor =
  | Constructor of int * string * t array  (** Its place in the declaration, name and fields. *)
  | More of declaration  (** Holds the constructors for which OCaml has no tags left. *)

(** A value with its shape, which is never [Parameter]. *)
type value = t * Obj.t

(** The outermost layer of a value. *)
type view =
  | Is_unit
  | Is_bool of bool
  | Is_int of int
  | Is_float of float
  | Is_string of string
  | Is_opaque of string  (** What to print for it. *)
  | Is_nil
  | Is_cons of value * value
  | Is_array of value list
  | Is_tuple of value list
  | Is_record of (string * value) list
  | Is_constructed of int * string * value list

(** The shape must describe the value. The compiler takes both from one type. *)
val pack : t -> 'a -> value

(** A shape with a comparison that was generated for its type. *)
val ordered : ('a -> 'b -> int) -> t -> t

val view : value -> view
