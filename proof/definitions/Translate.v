(** The translation: the paper's purify (P), then its top-down elim (C).
    The theorems are about [translate], and the link test compares it with the C eliminator. *)

From Varelim Require Import Runtime Source Target.

(** S, K and I are always on. *)
Record rules := { use_B : bool; use_C : bool; use_N : bool; use_S_IF : bool }.

Definition ski := {| use_B := false; use_C := false; use_N := false; use_S_IF := false |}.

(** The dummy abstractions that purify makes bind no name. *)
Inductive binder := Named (x : name) | Unnamed.

Definition binds (x : binder) (y : name) : bool :=
  match x with Named z => String.eqb y z | Unnamed => false end.

Inductive pure :=
| PPrim (p : primitive)
| PVar (x : name)
| PAbs (x : binder) (body : pure)
| PApp (f a : pure).

Notation PIf condition yes no :=
  (PApp (PApp (PApp (PPrim cIF) condition) (PAbs Unnamed yes)) (PAbs Unnamed no)).

(** The paper has one type for both. *)
Fixpoint as_pure (t : term) : pure :=
  match t with
  | Prim p => PPrim p
  | Var x => PVar x
  | App f a => PApp (as_pure f) (as_pure a)
  end.

Fixpoint purify (e : expr) : pure :=
  match e with
  | EConst c => PPrim (Builtin c)
  | EVar x => PVar x
  | EAbs x body => PAbs (Named x) (purify body)
  | EApp f a => PApp (purify f) (purify a)
  | EIf condition yes no => PIf (purify condition) (purify yes) (purify no)
  | EGet r => PApp (PPrim (cGet r)) (PPrim Dummy)
  | ESet r e => PApp (PPrim (cSet r)) (purify e)
  end.

(** An atom is a constant or a variable other than [x]: all that a rule may leave out of [\x]. *)
Definition term_atom (x : binder) (t : term) : option term :=
  match t with
  | Prim _ => Some t
  | Var y => if binds x y then None else Some t
  | App _ _ => None
  end.

Definition atom (x : binder) (p : pure) : option term :=
  match p with
  | PPrim c => term_atom x c
  | PVar y => term_atom x (Var y)
  | PAbs _ _ | PApp _ _ => None
  end.

Section Elimination.

Variable enabled : rules.

(** [\x. M N], given the atoms among M and N, and the translations of [\x. M] and [\x. N]. *)
Definition distribute (atom_M atom_N : option term) (M N : term) : term :=
  match use_N enabled, use_B enabled, use_C enabled, atom_M, atom_N with
  | true, _, _, Some c1, Some c2 => cN $ c1 $ c2  (* n_v *)
  | _, true, _, Some c, _ => cB $ c $ N           (* d_v *)
  | _, _, true, _, Some c => cC $ M $ c           (* e_v *)
  | _, _, _, _, _ => cS $ M $ N                   (* f *)
  end.

(** [\x. t], where no abstraction is left in [t]. *)
Fixpoint abstract_term (x : binder) (t : term) : term :=
  match t with
  | Prim _ => cK $ t                              (* a_v *)
  | Var y => if binds x y then cI else cK $ t     (* b, a_v *)
  | App M N => distribute (term_atom x M) (term_atom x N) (abstract_term x M) (abstract_term x N)
  end.

(** [\x. body]. The paper's elim calls itself on its own result, which Coq does not accept;
    that second call is [abstract_term]. *)
Fixpoint abstract (x : binder) (body : pure) : term :=
  match body with
  | PAbs y inner => abstract_term x (abstract y inner)
  | PPrim c => abstract_term x c
  | PVar y => abstract_term x (Var y)
  | PApp M N =>
      match use_S_IF enabled, body with
      | true, PIf e1 e2 e3 => cS_IF $ abstract x e1 $ abstract x e2 $ abstract x e3  (* i *)
      | _, _ => distribute (atom x M) (atom x N) (abstract x M) (abstract x N)
      end
  end.

Fixpoint elim (p : pure) : term :=
  match p with
  | PPrim c => c
  | PVar x => Var x
  | PAbs x body => abstract x body
  | PApp f a => elim f $ elim a
  end.

Definition translate (e : expr) : term := elim (purify e).

End Elimination.
