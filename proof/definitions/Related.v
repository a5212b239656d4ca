(** When a value or a store of the translation stands for one of the program. *)

From Varelim Require Import Runtime Source Target Translate.

(** The value that a partial application denotes, given the values of its variables. *)
Fixpoint instantiate (captured : name -> Target.value) (t : term) : Target.value :=
  match t with
  | Prim p => p
  | Var x => captured x
  | App f a => instantiate captured f @ instantiate captured a
  end.

Section Related.

Variable enabled : rules.

(** A constant stands for itself. A closure is represented by the translation of its code, with
    related values in place of its free variables. *)
Inductive related : Source.value -> Target.value -> Prop :=
| related_constant c :
    related (Constant c) (Builtin c)
| related_half_applied o v w :
    related v w -> related (HalfApplied o v) (Builtin (Op o) @ w)
| related_closure x body env captured :
    (forall y, free_in y (EAbs x body) ->
               exists v, lookup y env = Some v /\ related v (captured y)) ->
    related (Closure x body env) (instantiate captured (translate enabled (EAbs x body))).

(** The same references are set, and they hold related values. *)
Definition related_stores (s : state Source.value) (t : state Target.value) : Prop :=
  forall r, match lookup r (store s), lookup r (store t) with
            | Some v, Some w => related v w
            | None, None => True
            | _, _ => False
            end.

End Related.
