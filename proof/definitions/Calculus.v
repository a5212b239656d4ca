(** The paper's section "Correctness": the calculus, its reduction and equivalence, D and C.
    Variables are de Bruijn indices, so substitution needs no renaming. *)

Section Calculus.

(** The external functions (the paper's Fun-Consts), the stores and delta are all abstract. *)
Context {external store : Type}.

Inductive term :=
| Var (index : nat)
| Lam (body : term)
| Ext (a : external)
| App (M N : term).

Variable delta : external -> term -> store -> term * store.

Definition is_value (M : term) : Prop :=
  match M with App _ _ => False | _ => True end.

Fixpoint free_in (y : nat) (M : term) : Prop :=
  match M with
  | Var n => n = y
  | Lam body => free_in (S y) body
  | Ext _ => False
  | App M N => free_in y M \/ free_in y N
  end.

(** [lift k M] makes room in [M] for a new variable [k]. *)
Fixpoint lift (k : nat) (M : term) : term :=
  match M with
  | Var n => if Nat.ltb n k then Var n else Var (S n)
  | Lam body => Lam (lift (S k) body)
  | Ext a => Ext a
  | App M N => App (lift k M) (lift k N)
  end.

(** [subst k V M] puts [V] for variable [k] and closes the gap that [k] leaves. *)
Fixpoint subst (k : nat) (V M : term) : term :=
  match M with
  | Var n => if Nat.ltb n k then Var n else if Nat.eqb n k then V else Var (pred n)
  | Lam body => Lam (subst (S k) (lift 0 V) body)
  | Ext a => Ext a
  | App M N => App (subst k V M) (subst k V N)
  end.

Inductive reduces : term -> store -> term -> store -> Prop :=
| reduces_beta M V s :
    is_value V -> reduces (App (Lam M) V) s (subst 0 V M) s
| reduces_left M1 M2 M s1 s2 :
    reduces M1 s1 M2 s2 -> reduces (App M1 M) s1 (App M2 M) s2
| reduces_right V M1 M2 s1 s2 :
    is_value V -> reduces M1 s1 M2 s2 -> reduces (App V M1) s1 (App V M2) s2
| reduces_delta a V1 V2 s1 s2 :
    is_value V1 -> delta a V1 s1 = (V2, s2) -> reduces (App (Ext a) V1) s1 V2 s2.

Inductive terminates : term -> store -> Prop :=
| terminates_now V s : is_value V -> terminates V s
| terminates_later M1 s1 M2 s2 : reduces M1 s1 M2 s2 -> terminates M2 s2 -> terminates M1 s1.

Inductive equivalent : term -> term -> Prop :=
| equivalent_refl M : equivalent M M
| equivalent_sym M N : equivalent M N -> equivalent N M
| equivalent_trans M1 M2 M3 : equivalent M1 M2 -> equivalent M2 M3 -> equivalent M1 M3
| equivalent_left M1 M2 N : equivalent M1 M2 -> equivalent (App M1 N) (App M2 N)
| equivalent_right M1 M2 N : equivalent M1 M2 -> equivalent (App N M1) (App N M2)
| equivalent_beta M1 M2 : (forall s, reduces M1 s M2 s) -> equivalent M1 M2
| equivalent_xi M1 M2 : equivalent M1 M2 -> equivalent (Lam M1) (Lam M2)
| equivalent_zeta M1 M2 y :
    equivalent (App (Lam M1) (Var y)) (App (Lam M2) (Var y)) ->
    ~ free_in y (Lam M1) -> ~ free_in y (Lam M2) -> equivalent (Lam M1) (Lam M2).

Definition cI : term := Lam (Var 0).
Definition cK : term := Lam (Lam (Var 1)).
Definition cS : term := Lam (Lam (Lam (App (App (Var 2) (Var 0)) (App (Var 1) (Var 0))))).

(** Terms whose only abstractions are the three combinators: the domain of the paper's D. *)
Inductive combinatory : term -> Prop :=
| combinatory_var n : combinatory (Var n)
| combinatory_ext a : combinatory (Ext a)
| combinatory_I : combinatory cI
| combinatory_K : combinatory cK
| combinatory_S : combinatory cS
| combinatory_app M N : combinatory M -> combinatory N -> combinatory (App M N).

(** D(x, M), where x is variable 0. Coq wants a total function, so every abstraction is treated
    as the paper treats I, K and S. C never passes it another one. *)
Fixpoint D (M : term) : term :=
  match M with
  | Var 0 => cI
  | Var (S y) => App cK (Var y)
  | Lam _ | Ext _ => App cK M
  | App M1 M2 => App (App cS (D M1)) (D M2)
  end.

Fixpoint C (M : term) : term :=
  match M with
  | Var _ | Ext _ => M
  | Lam body => D (C body)
  | App M1 M2 => App (C M1) (C M2)
  end.

End Calculus.

Arguments term : clear implicits.
