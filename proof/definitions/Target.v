(** Combinator terms and their meaning: the paper's evaluator E and its host functions. *)

From Varelim Require Import Runtime.

Inductive primitive :=
| Builtin (c : constant)
| cIF | cGet (r : name) | cSet (r : name) | Dummy
| cS | cK | cI | cB | cC | cN | cS_IF.

(** Variables occur only while elimination is under way. *)
Inductive term := Prim (p : primitive) | Var (x : name) | App (f a : term).

Fixpoint occurs (y : name) (t : term) : bool :=
  match t with
  | Prim _ => false
  | Var x => String.eqb y x
  | App f a => occurs y f || occurs y a
  end.

Definition variable_free (t : term) : Prop := forall y, occurs y t = false.

(** A value is a primitive with the arguments that it has received so far. *)
Inductive value := Bare (p : primitive) | Partial (f v : value).

Coercion Prim : primitive >-> term.
Coercion Bare : primitive >-> value.
Infix "$" := App (at level 40, left associativity).
Infix "@" := Partial (at level 40, left associativity).

#[export] Instance values : Values value := {
  of_constant c := Builtin c;
  observe v := match v with Bare (Builtin c) => observe_constant c | _ => AFunction end;
}.

Definition arity (p : primitive) : nat :=
  match p with
  | Builtin (Int _ | Bool _) | Dummy => 0
  | Builtin Print | cGet _ | cSet _ | cI => 1
  | Builtin (Op _) | cK => 2
  | cIF | cS | cB | cC | cN => 3
  | cS_IF => 4
  end.

Fixpoint missing_arguments (f : value) : nat :=
  match f with Bare p => arity p | Partial g _ => pred (missing_arguments g) end.

Section Evaluator.

(** [deeper], [apply] and [reduce] all mean "apply this value to that one". They differ only in
    fuel, which is charged where the source evaluator charges it, so that a program and its
    translation can be compared at every amount of fuel. [deeper] has one unit less. *)
Variable deeper : value -> value -> computation value.

Definition apply (f x : value) : computation value :=
  match f with
  | Bare cIF @ condition @ yes => branch condition (deeper yes Dummy) (deeper x Dummy)
  | Bare (cGet r) => get r
  | Bare (cSet r) => set r x
  | Bare (Builtin Print) => print x
  | Bare (Builtin (Op o)) @ a => operate o a x
  | _ => match missing_arguments f with
         | 0 => fail NotAFunction
         | 1 => deeper f x
         | _ => ret (f @ x)
         end
  end.

Fixpoint reduce (combinator x : value) : computation value :=
  match combinator with
  | Bare cI => ret x
  | Bare cK @ c => ret c
  | Bare cS @ f @ g => h <- reduce f x ;; v <- reduce g x ;; apply h v
  | Bare cB @ a @ g => v <- reduce g x ;; apply a v
  | Bare cC @ f @ b => h <- reduce f x ;; apply h b
  | Bare cN @ a @ b => apply a b
  | Bare cS_IF @ test @ yes @ no => v <- reduce test x ;; branch v (deeper yes x) (deeper no x)
  | other => apply other x
  end.

Fixpoint eval (t : term) : computation value :=
  match t with
  | Prim p => ret (Bare p)
  | App f a => g <- eval f ;; v <- eval a ;; apply g v
  | Var _ => fail Unbound
  end.

End Evaluator.

Fixpoint with_fuel (fuel : nat) : value -> value -> computation value :=
  match fuel with
  | O => fun _ _ => out_of_fuel
  | S less => reduce (with_fuel less)
  end.

Definition run (fuel : nat) (t : term) := eval (with_fuel fuel) t initial.

Definition evaluates (t : term) (n : Z) (final : state value) : Prop :=
  exists fuel, run fuel t = (Returned (Bare (Builtin (Int n))), final).
